"""What is kept as files: uploads, artifacts, printer profiles and presets."""
