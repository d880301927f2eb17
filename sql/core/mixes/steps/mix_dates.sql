-- Each set of weights of a mix, with the months that it governs: from the one after its date.
-- Undated weights hold until the first dated ones. Bare numbers that add up to 100 are percent.
-- grain: mix_id, starts

with totals as (
    select
        mix_id,
        starts,
        date,
        sum(weight) as total,
        not bool_or(unit_stated) and abs(sum(weight) - 100) <= 0.5 + 1e-9 as is_percent,
        min(source_name) as source_name,
        max(last_source_name) as last_source_name,
        min(source_row) as source_row,
        {{ validity('starts', 'mix_id') }}
    from {{ ref('mix_rows') }}
    group by mix_id, starts, date
)

select
    totals.*,
    cast(row_number() over (order by mix_id, starts) as integer) as weights_key,
    {{ month_of('starts') }} + 1 as from_month,
    {{ month_of('valid_until') }} as to_month,
    {% if var('mixes.amounts') %}
    total > 1e-9 as adds_up
    {% else %}
    is_percent or abs(total - 1) <= 0.005 + 1e-9 as adds_up
    {% endif %}
from totals
