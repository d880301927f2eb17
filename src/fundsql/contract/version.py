__version__ = "1.0.0"

# The layout of a warehouse and of fundsql.toml. Raising it needs a tested migration.
FORMAT_VERSION = 1
