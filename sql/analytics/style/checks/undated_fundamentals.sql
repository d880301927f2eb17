-- Portfolios with holdings more than a year apart whose style is scored from the same undated rows
-- of the securities table. A stock's size and style change over time, so the style drift that is
-- shown is only part of the true drift. The warning is raised where undated rows score most of the
-- stock weight.
-- grain: id
-- kind: check
-- needs: securities.market_cap, securities.size_score, securities.value_growth_score

with long_records as (
    select portfolio_id
    from {{ ref('snapshots') }}
    where not is_mix
    group by portfolio_id
    -- A year after a month's last trading day may be a few days more than 365.
    having {{ days('min(date)', 'max(date)') }} > 370
),

undated_stocks as (
    select securities.attributes_key
    from {{ ref('security_attributes') }} as securities
    inner join {{ ref('security_descriptions') }} as on_line
        on securities.description_key = on_line.description_key
    inner join {{ ref('security_rows') }} as listed
        on
            securities.listed_id = listed.security_id
            and {{ in_force('listed', 'securities.attributes_date') }}
    -- A figure on a holding's own line is dated by the holding.
    where
        listed.date is null
        and (
            on_line.value_growth_score is null
            or coalesce(on_line.size_score, on_line.market_cap) is null
        )
),

undated_snapshots as (
    select
        snapshots.portfolio_id,
        snapshots.date
    from {{ ref('snapshots') }} as snapshots
    inner join long_records on snapshots.portfolio_id = long_records.portfolio_id
    inner join {{ ref('look_through_positions') }} as positions
        on snapshots.snapshot_key = positions.snapshot_key
    inner join {{ ref('security_attributes') }} as securities
        on positions.attributes_key = securities.attributes_key
    left join undated_stocks on positions.attributes_key = undated_stocks.attributes_key
    where positions.asset_class = 'stock' and securities.style_box is not null
    group by snapshots.portfolio_id, snapshots.date
    having
        sum(case when undated_stocks.attributes_key is not null then abs(positions.weight) end)
        > sum(abs(positions.weight)) / 2
)

select
    {{ issue('warning', 'securities', 'undated_fundamentals', 'portfolio_id') }},
    {{ say(
        '{}: its holdings from {} to {} are all scored on the same undated fundamentals, so its '
        'style history shows changes in its holdings but not in the stocks themselves. '
        'Add a date column to securities, with a row for each stock at each date.',
        'portfolio_id', 'min(date)', 'max(date)'
    ) }} as message
from undated_snapshots
group by portfolio_id
having {{ days('min(date)', 'max(date)') }} > 370
