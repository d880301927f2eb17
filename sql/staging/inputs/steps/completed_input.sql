-- An input table, with tickers replaced by ids, and with the rows that the models for filings and
-- downloads add to it. This is where filings and downloads enter the pipeline. This model is built
-- for each table that needs it. The user's row in returns replaces a publisher's return for that
-- month, and a blank return removes the publisher's.
-- grain: source_key, source_row
-- kind: input

{% set ids = var('ticker_columns').get(table.name, {}) if var('has_tickers') else {} %}

with own as (
    select
        {% for column in table.names %}
        {% if column in ids %}
        coalesce(by_{{ column }}.{{ ids[column] }}, given.{{ column }}) as {{ column }},
        {% else %}
        given.{{ column }},
        {% endif %}
        {% endfor %}
        given.source_key,
        given.source_row,
        given.from_publisher
    from {{ source(var('as_given')[table.name]) }} as given
    {% for column in ids %}
    left join {{ ref('fund_tickers') }} as by_{{ column }}
        on upper(given.{{ column }}) = by_{{ column }}.ticker
    {% endfor %}
)

select * from own
{% for feed in feeds %}
union all
select
    {% for column in table.columns %}
    cast({{ column.name if feed.fills(column) else 'null' }} as {{ column.sql_type }})
        as {{ column.name }},
    {% endfor %}
    cast(source_key as integer) as source_key,
    cast(source_row as integer) as source_row,
    {# A user's own list may pass through the downloads' models, for its words. #}
    {{ 'from_publisher' if feed.family == 'downloads' else 'true' }} as from_publisher
from {{ ref(feed.name) }}{{ ' as fed' if table.is_series }}
{% if table.is_series %}
where not exists (
    select 1 from own
    where own.id = fed.id and last_day(own.date) = last_day(fed.date)
)
{% endif %}
{% endfor %}
