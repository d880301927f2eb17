-- Holdings lines that repeat exactly. Equal lots are possible, so the lines are added up as usual,
-- with a warning.
-- grain: id, date
-- kind: check
-- needs: holdings

{% set compared = ['market_value', 'weight', 'shares', 'exposure', 'instrument']
    | select('in', var('given').get('holdings', [])) | list %}

with with_lots as (
    select
        snapshots.portfolio_id,
        snapshots.date
    from {{ ref('snapshots') }} as snapshots
    where snapshots.snapshot_key in (
        select lines.snapshot_key from {{ ref('line_exposures') }} as lines
        where lines.lots > 1
    )
),

repeats as (
    select
        given.portfolio_id,
        given.date,
        given.security_id,
        given.source_key,
        max(given.source_row) as source_row,
        count(*) - 1 as extra
    from {{ source('holdings') }} as given
    inner join with_lots
        on given.portfolio_id = with_lots.portfolio_id and given.date = with_lots.date
    where not given.from_publisher
    group by
        given.portfolio_id,
        given.date,
        given.security_id,
        {% for column in compared %}
        given.{{ column }},
        {% endfor %}
        given.source_key
    having count(*) > 1
),

ranked as (
    select
        repeats.*,
        sum(extra) over (partition by portfolio_id, date) as all_extra,
        row_number() over (
            partition by portfolio_id, date order by source_key, source_row, security_id
        ) as place_in_file
    from repeats
)

select
    {{ issue('warning', 'holdings', 'repeated_lines', 'ranked.portfolio_id', 'ranked.date') }},
    {{ say(
        '{}: {} repeats an earlier line. {} on {} has {} such line(s), and they are added up. '
        'Remove them unless they are separate lots.',
        place('sources.name', 'ranked.source_row'), 'ranked.security_id', 'ranked.portfolio_id',
        'ranked.date', 'cast(ranked.all_extra as integer)'
    ) }} as message
from ranked
inner join {{ source('sources') }} as sources on ranked.source_key = sources.source_key
where ranked.place_in_file = 1
