"""One motif in the original graph: what is computed once, and shared by fitting and checking."""

import copy
from functools import cached_property, partial

import numpy as np

from motifsparse_cli.cuts.light import LightVertices
from motifsparse_cli.cuts.model import CutModel
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.linalg import Clusters, Laplacian, StandIn
from motifsparse_cli.motifs.implicit import ImplicitLaplacian
from motifsparse_cli.motifs.kept_instances import KeptInstances
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.sums import Sums
from motifsparse_cli.runtime import Floats
from motifsparse_cli.runtime.haste import haste
from motifsparse_cli.verify.proofs.exhaustive import SmallComponents
from motifsparse_cli.verify.proofs.links.kept_instances import InstanceLosses
from motifsparse_cli.verify.proofs.links.losses import Losses
from motifsparse_cli.verify.proofs.spectral import ImplicitProver, SpectralProver


class Reference:
    """`w` are the original's weights on the edges of `instances`, in units of 2^exponent.

    A sparsifier is other weights on the edges of `candidates`: the same edges, or else hyperedges.
    """

    def __init__(
        self,
        instances: Sums,
        w: Floats,
        exponent: int,
        planner: Planner,
        rng: np.random.Generator,
        quick: bool = False,
    ) -> None:
        self.instances = self.candidates = instances
        self.planner = planner
        self.w = w
        self.exponent = exponent
        self.executor = instances.executor
        # The probabilistic proof needs randomness that nothing else has seen.
        self.rng, factor_rng, self._proof_rng = rng.spawn(3)
        (self.survey_rng,) = self.rng.spawn(1)
        sums = instances.pair_sums(w)  # first, since it may find the pairs too
        if instances.has_all_pairs:
            self.laplacian = Laplacian(instances.pairs, sums, factor_rng)
        else:
            product = partial(self.implicit.currents, executor=self.executor)
            degrees = instances.degrees(w)
            self.laplacian = StandIn(instances.pairs, sums, factor_rng, degrees, product)
        self.haste = haste(instances.product_size, quick)
        self.small = SmallComponents(self.laplacian.component, self.executor)
        self.large = self.small.others  # the vertices of the other components

    def for_hyperedges(self, hypergraph: Hypergraph) -> "Reference":
        """For sparsifiers that keep instances. Their weights are in the units of an instance's."""
        other = copy.copy(self)
        other.candidates = hyperedges = KeptInstances(self.instances, hypergraph)
        other.edge_sums = hypergraph.w
        other.losses = InstanceLosses(
            self.instances, self.w, self.laplacian, self.planner, hyperedges
        )
        return other

    @property
    def keeps_edges(self) -> bool:
        return self.candidates is self.instances

    @cached_property
    def implicit(self) -> ImplicitLaplacian:
        assert self.instances.implicit
        return self.instances.implicit(self.w).settled()

    @cached_property
    def edge_sums(self) -> Floats:
        """Of the candidates."""
        if self.instances.pairs_are_edges:
            return self.laplacian.w
        return self.instances.edge_sums(self.w)

    @cached_property
    def count(self) -> int:
        return self.instances.size if self.w.all() else self.instances.count_among(self.w > 0)

    @cached_property
    def resistances(self) -> Floats:
        return self.laplacian.rough_resistances(self.executor)

    @cached_property
    def model(self) -> CutModel:
        return CutModel(self.instances, self.w, self.laplacian.w, self.planner)

    @cached_property
    def light(self) -> LightVertices:
        own = self.laplacian.degrees / self.instances.pair_degree
        return LightVertices(self.instances, self.w, own)

    @cached_property
    def clusters(self) -> Clusters:
        return Clusters.of(self.laplacian)

    @cached_property
    def losses(self) -> Losses:
        return Losses(self.instances, self.w, self.laplacian, self.planner)

    @cached_property
    def prover(self) -> SpectralProver:
        given = self.laplacian, self.clusters, self.large, self._proof_rng, self.executor
        if self.instances.has_all_pairs:
            return SpectralProver(*given, self.haste)
        return ImplicitProver(*given, self.haste, original=self.implicit)
