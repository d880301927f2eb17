-- Holdings lines that are probably totals, and exposures that cannot be in the unit of the weights
-- beside them. A company may be called Total, and a fund Total Bond, so a line is refused only if
-- it has a name such as Total or Grand Total and equals the sum of the other lines.
-- grain: code, message
-- kind: input check
-- needs: holdings

{% set totals -%}
(
    'total', 'totals', 'grand total', 'total portfolio', 'portfolio total', 'total net assets',
    'summe', 'gesamt'
)
{%- endset %}

with named_total as (
    select
        given.portfolio_id,
        given.date,
        given.security_id,
        {{ place('sources.name', 'given.source_row') }} as place,
        snapshots.lines > 2 and lower(given.security_id) in {{ totals }}
        and abs(
            snapshots.listed_total
            - 2 * case when snapshots.is_weighted then given.weight else given.market_value end
        )
        <= 0.002 * abs(snapshots.listed_total) as equals_the_rest
    from {{ ref('portfolio_rows') }} as given
    inner join {{ ref('snapshots') }} as snapshots
        on given.portfolio_id = snapshots.portfolio_id and given.date = snapshots.date
    inner join {{ source('sources') }} as sources on given.source_key = sources.source_key
    where
        not given.from_publisher
        and (
            lower(given.security_id) in {{ totals }} or lower(given.security_id) like '%total'
            or lower(given.security_id) in (
                'total equity', 'total equities', 'total stocks', 'total bonds', 'total cash'
            )
        )
),

with_totals as (
    select distinct
        portfolio_id,
        date
    from {{ source('holdings') }}
    where not from_publisher and lower(security_id) like 'total %'
),

-- Total Technology is a subtotal if it equals the two or more lines above it.
running as (
    select
        given.portfolio_id,
        given.date,
        given.security_id,
        given.source_key,
        given.source_row,
        coalesce(given.market_value, given.weight) as line_size,
        sum(coalesce(given.market_value, given.weight)) over in_file
        - coalesce(given.market_value, given.weight) as above,
        row_number() over in_file as line_number
    from {{ source('holdings') }} as given
    inner join with_totals
        on given.portfolio_id = with_totals.portfolio_id and given.date = with_totals.date
    where given.source_row is not null
    window in_file as (
        partition by given.portfolio_id, given.date, given.source_key order by given.source_row
    )
),

subtotals as (
    select
        total.portfolio_id,
        total.date,
        total.security_id,
        {{ place('sources.name', 'total.source_row') }} as place,
        false as equals_the_rest
    from running as total
    inner join running as opening
        on
            total.portfolio_id = opening.portfolio_id
            and total.date = opening.date
            and total.source_key = opening.source_key
    inner join {{ source('sources') }} as sources on total.source_key = sources.source_key
    where
        lower(total.security_id) like 'total %' and lower(total.security_id) not in {{ totals }}
        and opening.line_number < total.line_number - 1
        and abs(total.above - opening.above - total.line_size) < 0.001 * abs(total.line_size)
)

select
    case when equals_the_rest then 'error' else 'warning' end as severity,
    'holdings' as input_table,
    portfolio_id as id,
    date,
    'total_line' as code,
    {{ say(
        "{}: '{}' looks like a total, which would be counted as a holding. If it is a total, "
        'remove the row.', 'place', 'security_id'
    ) }} as message
from (
    select * from named_total
    union
    select * from subtotals
) as totals
{% if 'exposure' in var('given').get('holdings', []) %}
union all
select
    {{ issue('error', 'holdings', 'exposure_unit', 'given.portfolio_id', 'given.date') }},
    {{ say(
        '{}, column {}: {} is given alongside weights, where 0.05 is 5% of net assets. Give the '
        'exposure as a share of net assets, or give every line a market_value.',
        place('sources.name', 'given.source_row'), header_of('exposure'), 'given.exposure'
    ) }} as message
from {{ source('holdings') }} as given
inner join {{ ref('snapshots') }} as snapshots
    on given.portfolio_id = snapshots.portfolio_id and given.date = snapshots.date
inner join {{ source('sources') }} as sources on given.source_key = sources.source_key
where snapshots.is_weighted and abs(given.exposure * snapshots.exposure_scale) > 20
{% endif %}
