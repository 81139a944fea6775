"""What all pages share: the application, its guards, templates and forms."""
