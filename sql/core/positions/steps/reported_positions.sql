-- What each portfolio holds directly, as weights, before any look-through. The weights add up to 1.
-- A derivative's cash offset is its market value less its exposure. The shortfall of the given
-- weights from 100% counts in the asset class `other`. A snapshot without a total gives no weights.
-- grain: snapshot_key, attributes_key, instrument, is_short, part
-- kind: view

select
    lines.snapshot_key,
    lines.attributes_key,
    securities.description_key,
    securities.instrument,
    lines.is_short,
    case when lines.lacks_delta then 'premium' else 'exposure' end as part,
    case
        when lines.lacks_delta then 'other'
        -- An offset often shares its contract's id, and must not take the contract's class.
        when securities.instrument = 'offset' and securities.security_id <> '(unlisted)' then 'cash'
        when securities.asset_class is not null then securities.asset_class
        when securities.instrument = 'security' and unclassed.snapshot_key is not null then 'stock'
        else 'other'
    end as asset_class,
    case when not lines.lacks_delta then securities.held_portfolio_id end as held_portfolio_id,
    lines.exposure / snapshots.total as weight
from {{ ref('line_exposures') }} as lines
inner join {{ ref('snapshots') }} as snapshots on lines.snapshot_key = snapshots.snapshot_key
inner join {{ ref('security_attributes') }} as securities
    on lines.attributes_key = securities.attributes_key
left join {{ ref('unclassed_snapshots') }} as unclassed
    on lines.snapshot_key = unclassed.snapshot_key
union all
select
    lines.snapshot_key,
    lines.attributes_key,
    securities.description_key,
    'offset' as instrument,
    lines.line_value < lines.exposure as is_short,
    case when lines.is_short then 'offset of short' else 'offset of long' end as part,
    'cash' as asset_class,
    {{ blank('varchar') }} as held_portfolio_id,
    (lines.line_value - lines.exposure) / snapshots.total as weight
from {{ ref('line_exposures') }} as lines
inner join {{ ref('snapshots') }} as snapshots on lines.snapshot_key = snapshots.snapshot_key
inner join {{ ref('security_attributes') }} as securities
    on lines.attributes_key = securities.attributes_key
where lines.line_value <> lines.exposure and securities.instrument not in ('security', 'offset')
union all
select
    snapshot_key,
    0 as attributes_key,
    0 as description_key,
    'offset' as instrument,
    listed_total > 1 as is_short,
    'unlisted' as part,
    'other' as asset_class,
    {{ blank('varchar') }} as held_portfolio_id,
    1 - listed_total as weight
from {{ ref('snapshots') }}
where is_weighted and abs(1 - listed_total) > 1e-12
