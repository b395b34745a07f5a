"""One motif in the original graph: what is computed once, and shared by fitting and checking."""

from functools import cached_property

import numpy as np

from motifsparse_cli.core.arrays import Floats
from motifsparse_cli.cuts.clusters import Clusters
from motifsparse_cli.cuts.laplacian import Laplacian
from motifsparse_cli.motifs.instances import Sums
from motifsparse_cli.verify.cut_model import CutModel
from motifsparse_cli.verify.exhaustive import SmallComponents
from motifsparse_cli.verify.spectral import SpectralProver


class Reference:
    """`w` are the original's weights on the edges of `instances`, in units of 2^exponent."""

    def __init__(self, instances: Sums, w: Floats, exponent: int, rng: np.random.Generator) -> None:
        self.instances, self.w, self.exponent = instances, w, exponent
        self.run = instances.run
        # The probabilistic proof needs randomness that nothing else has seen.
        self.rng, factor_rng, self._proof_rng = rng.spawn(3)
        (self.survey_rng,) = self.rng.spawn(1)
        sums = instances.pair_sums(w)  # first, since it may find the pairs too
        self.laplacian = Laplacian(instances.pairs, sums, factor_rng)

    @cached_property
    def count(self) -> int:
        return self.instances.count_among(self.w > 0)

    @cached_property
    def model(self) -> CutModel:
        return CutModel(self.instances, self.w, self.laplacian.w)

    @cached_property
    def small(self) -> SmallComponents:
        return SmallComponents(self.laplacian.component, self.run.memory)

    @cached_property
    def clusters(self) -> Clusters:
        return Clusters.of(self.laplacian)

    @cached_property
    def prover(self) -> SpectralProver:
        within = self.small.others
        return SpectralProver(self.laplacian, self.clusters, within, self._proof_rng, self.run)
