"""Lays out --help: commands and options under headings, with nothing cut off."""

import click

# An option that is not listed here is its command's own.
OPTION_GROUPS = {
    "The motif": "motif directed induced hypergraph",
    "Options": "",
    "Types and signs": "vertices vertex_type edge_type signed",
    "Output": "output integer attributes print_json report plot quiet verbose",
    "Reading the input": "format sheet delimiter columns header bipartite encoding decimal "
    "unweighted duplicates",
    "Running": "seed threads memory pipeline scheduler help",
}
COMMAND_GROUPS = {
    "Core commands": "sparsify verify-cuts enumerate weigh strength",
    "Analysis": "cut cluster census compare",
}


class Command(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        heading_of = {name: x for x, names in OPTION_GROUPS.items() for name in names.split()}
        groups: dict[str, list[tuple[str, str]]] = {heading: [] for heading in OPTION_GROUPS}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (row := parameter.get_help_record(ctx)):
                groups[heading_of.get(parameter.name or "", "Options")].append(row)
        for heading, rows in groups.items():
            if rows:
                with formatter.section(heading):
                    formatter.write_dl(rows)


class Commands(click.Group):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.commands))
        for heading, names in COMMAND_GROUPS.items():
            helps = {name: self.commands[name].help or "" for name in names.split()}
            with formatter.section(heading):
                formatter.write_dl([(x.ljust(width), helps[x].partition("\n")[0]) for x in helps])
        click.Command.format_options(self, ctx, formatter)
