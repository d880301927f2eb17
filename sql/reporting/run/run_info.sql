-- How these results were made.
-- grain: built_at
-- kind: result
-- warnings: none
-- show: fundsql_version, built_at, format_version

{% set run = var('run') %}

select
    {{ run.format_version }}
        as format_version,  -- integer: The version number of the warehouse's layout
    {{ literal(run.version) }}
        as fundsql_version,  -- text: The fundsql release that built these results
    cast({{ literal(run.built_at) if run.built_at else 'current_timestamp' }} as timestamp)
        as built_at,  -- timestamp: Build time in UTC; for compiled SQL, in the session's time zone
    {{ literal(run.settings) }} as settings,  -- text: Every setting, as JSON
    {{ literal(run.inputs) }}
        as inputs,  -- text: Each input with its table, rows and SHA-256 hash, as JSON
    {{ literal(run.families) }}
        as families,  -- text: Each model family and why it was skipped (null if built), as JSON
    {{ literal(run.manifest) }}
        as manifest  -- text: The views and tables that fundsql owns here, as JSON
