"""Each command with its flags, from the objects behind `--help`."""

import click

from api_spec.manual.markdown import literal, literals, paragraphs, table
from gamutfusion_service.cli import main
from gamutfusion_service.cli.commands.flags import SectionedCommand


def every_command() -> str:
    context = click.Context(main)
    return paragraphs(*(_described(main.get_command(context, name)) for name in main.list_commands(context)))


def _described(command: click.Command | None) -> str:
    assert command
    context = click.Context(command)
    sections = command.sections if isinstance(command, SectionedCommand) else {}
    job_options = [option for options in sections.values() for option in options]
    own = [
        (literal(record[0]), record[1])
        for option in command.params
        if isinstance(option, click.Option)
        and option not in job_options
        and (record := option.get_help_record(context))
    ]
    usage = " ".join(["gamutfusion", str(command.name), *command.collect_usage_pieces(context)])
    return paragraphs(
        f"### {command.name}",
        f"`{usage}`",
        command.get_short_help_str(limit=200),
        table(("Flag", "Meaning"), own) if own else "",
        "\n".join(
            f"- {title}: {literals(flag for each in options for flag in each.secondary_opts or each.opts)}"
            for title, options in sections.items()
            if options
        ),
    )
