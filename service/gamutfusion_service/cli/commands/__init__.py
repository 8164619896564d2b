"""One module for each subcommand of `gamutfusion`."""
