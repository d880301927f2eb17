__version__ = "1.2.0"

# The layouts of a warehouse and of fundsql.toml. Raising either needs a tested migration.
WAREHOUSE_FORMAT = 4
CONFIG_FORMAT = 1
