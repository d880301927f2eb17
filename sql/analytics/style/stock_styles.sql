-- Each stock's place in the style box, at each holdings date on which it is held. Where the
-- holdings of different portfolios give a stock different scores, only one set of scores is shown.
-- grain: security_id, date
-- kind: result view
-- order: date desc, size_score desc, security_id

with held as (
    select distinct
        snapshots.date,
        positions.attributes_key
    from {{ ref('look_through_positions') }} as positions
    inner join {{ ref('snapshots') }} as snapshots
        on positions.snapshot_key = snapshots.snapshot_key
    where positions.asset_class = 'stock'
),

described as (
    select
        held.date,
        securities.security_id,
        securities.market_cap,
        securities.cap_band,
        securities.size_score,
        securities.value_growth_score,
        securities.style_box
    from held
    inner join {{ ref('security_attributes') }} as securities
        on held.attributes_key = securities.attributes_key
    qualify row_number() over (
        partition by securities.security_id, held.date
        order by
            securities.style_box is null, securities.attributes_date desc,
            securities.attributes_key asc
    ) = 1
)

select
    security_id,  -- text: The stock
    date,  -- date: The holdings date
    cap_band,  -- text: The stock's market cap band: giant, large, mid, small or micro
    size_score,  -- number: Raw size score; mid cap starts at 100 and large cap at 200
    value_growth_score,  -- number: Raw style score; value up to 100, growth from 200
    style_box,  -- text: The stock's style box, from Large Value to Small Growth
    case
        when size_score is null and market_cap is null then 'it has no size score or market cap'
        when size_score is null then 'its zone has no cap breakpoints and too few companies'
        when value_growth_score is null
            then 'it has no style score, and too few fundamentals in securities to derive one'
    end as unavailable_reason  -- text: Why the stock has no style box
from described
