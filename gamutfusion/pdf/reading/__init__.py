"""What a PDF holds: its streams, colour spaces, functions and images, and what each page paints."""
