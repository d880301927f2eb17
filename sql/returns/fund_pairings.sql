-- Each fund with each risk-free series and index that some rating month measures it against.
-- A window uses those of its last month throughout, so a change of category can give a fund a second pairing.
-- grain: fund_key, risk_free_key, index_key

select distinct
    spells.fund_key,
    spells.series_key,
    spells.risk_free_key,
    spells.index_key,
    spells.yardstick_key
from {{ ref('fund_spells') }} as spells
inner join {{ ref('rating_span') }} as span
    on spells.from_month <= span.last_month and spells.to_month >= span.first_month
where spells.series_key is not null
