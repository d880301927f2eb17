-- The weights from which categories are assigned, after look-through, at each holdings date.
-- Sectors, size scores and style scores are known only where the holdings are kept in full.
-- grain: portfolio_id, date, asset_class, is_short, is_us, is_emerging, is_municipal, is_loan,
--     sector

select
    snapshots.portfolio_id,
    snapshots.date,
    positions.asset_class,
    positions.is_short,
    {{ category_markets('securities.country', 'securities.emerging_market') }},
    lower(securities.bond_sector) like 'muni%' as is_municipal,
    regexp_matches(lower(securities.bond_sector), '^((bank|senior|leveraged|term) )?loans?$')
        as is_loan,
    case when positions.asset_class = 'stock' then securities.sector end as sector,
    true as is_whole,
    {% for column, score in [
        ('scored_weight', '1'), ('size_points', 'securities.size_score'),
        ('style_points', 'securities.value_growth_score'),
    ] %}
    sum(positions.weight * {{ score }}) filter (where securities.style_box is not null)
        as {{ column }},
    {% endfor %}
    sum(positions.weight) as weight
from {{ ref('look_through_positions') }} as positions
inner join {{ ref('snapshots') }} as snapshots on positions.snapshot_key = snapshots.snapshot_key
inner join {{ ref('categorised_portfolios') }} as wanted
    on snapshots.portfolio_id = wanted.portfolio_id
left join {{ ref('security_attributes') }} as securities
    on positions.attributes_key = securities.attributes_key
group by 1, 2, 3, 4, 5, 6, 7, 8, 9
union all
select
    portfolio_id,
    date,
    asset_class,
    is_short,
    is_us,
    is_emerging,
    is_municipal,
    is_loan,
    {{ blank('varchar') }} as sector,
    false as is_whole,
    {% for column in ['scored_weight', 'size_points', 'style_points'] %}
    {{ blank('double') }} as {{ column }},
    {% endfor %}
    weight
from {{ ref('summed_exposures') }}
