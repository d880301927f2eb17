-- Each set of weights of a mix, with the months that the set applies to, starting with the month
-- after its date. Undated weights apply until the first dated ones. Bare numbers that add up to 100
-- are percent. With mixes.amounts, a set may add up to anything, unless the set is clearly not
-- money. That is so if it is given in percent, or in fractions of 1 beside another mix that is
-- given in money.
-- grain: mix_id, starts

with totals as (
    select
        mix_id,
        starts,
        date,
        sum(weight) as total,
        max(abs(weight)) as largest,
        count(*) as parts,
        not bool_or(unit_stated) and abs(sum(weight) - 100) <= 0.5 + 1e-9 as is_percent,
        -- A setting for all files can state the unit of amounts too, but no weight is over 300%.
        bool_or(unit_stated and source_name = '--mix')
        or (bool_or(unit_stated) and max(abs(weight)) <= 3) as has_percent_unit,
        min(source_name) as source_name,
        max(last_source_name) as last_source_name,
        min(source_row) as source_row,
        {{ validity('starts', 'mix_id') }}
    from {{ ref('mix_rows') }}
    group by mix_id, starts, date
),

judged as (
    select
        totals.*,
        is_percent or abs(total - 1) <= 0.005 + 1e-9 as is_whole,
        {{ literal(var('mixes.amounts')) }} and not has_percent_unit
        and (largest >= 1 or max(largest) over () <= 100) as may_be_amounts
    from totals
)

select
    judged.*,
    cast(row_number() over (order by mix_id, starts) as integer) as weights_key,
    {{ month_of('starts') }} + 1 as from_month,
    {{ month_of('valid_until') }} as to_month,
    -- Amounts have no total to check, so two lists of one mix would be added up unnoticed.
    is_whole or (may_be_amounts and total > 1e-9 and source_name = last_source_name) as adds_up
from judged
