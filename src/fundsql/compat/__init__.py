"""Everything that exists only so that programs and warehouses of earlier releases keep working."""
