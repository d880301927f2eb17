-- The currency of each mix's returns: the currency of its parts at any depth, where they state one.
-- Where the parts' currencies differ, the alphabetically first and last currencies are kept.
-- grain: mix_id
-- needs: mixes
-- columns: mix_id text, currency text, other_currency text

select
    chains.mix_id,
    min(stated.currency) as currency,
    nullif(max(stated.currency), min(stated.currency)) as other_currency
from {{ ref('mix_chains') }} as chains
inner join {{ ref('mix_weights') }} as parts on chains.held_mix_id = parts.mix_id
inner join {{ ref('part_series') }} as series on parts.series_key = series.series_key
inner join {{ ref('series_currencies') }} as stated on series.id = stated.id
group by chains.mix_id
