-- The mix of a model's indexes that tracks each fund most closely. A window that could not be
-- fitted has no rows here; style_fits gives the reason.
-- grain: fund_id, as_of, months, model, index_id
-- kind: result view
-- order: as_of desc, months, fund_id, model, weight desc, index_id

select
    funds.fund_id,  -- text: The share class
    {{ month_end('fits.as_of_month') }}
        as as_of,  -- date: End of the rating month, or of the indexes' last month if earlier
    fits.months,  -- integer: Length of the window in months
    terms.model,  -- text: The name of the style analysis model (a set of indexes)
    terms.factor_id as index_id,  -- text: The index
    coalesce(solved.weight, 0)
        as weight  -- fraction: The index's weight in the style mix; at least 0, and all add up to 1
from {{ ref('style_differences') }} as fits
inner join {{ ref('model_terms') }} as terms on fits.model_key = terms.model_key
inner join {{ ref('funds') }} as funds on fits.fund_key = funds.fund_key
left join {{ ref('solved_weights') }} as solved
    on {{ same_window('fits', 'solved', 'fund_key') }} and terms.slot = solved.slot
