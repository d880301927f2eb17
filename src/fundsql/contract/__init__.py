"""What users give and are promised: input tables, settings, fundsql.toml and errors, each declared once."""
