-- Exchange rates that jump and do not revert: inverted partway through, quoted in a new unit, or
-- filled in with 1. A devaluation does not revert either, so a jump with none of these signs is
-- reported only if it is by a factor of 1.8, or by 20% on the first or last row, where a typo has
-- no chance to revert.
-- grain: code, message
-- kind: check
-- needs: exchange_rates
-- needs: currency

with judged as (
    select
        jumps.*,
        case
            when abs(move) <= 8 * typical_move then null
            when abs(ln(figure * previous_figure)) < 4 * typical_move + 0.005 and abs(move) > 0.05
                then 'rate_inverted'
            when abs(move) > ln(3.5) then 'rate_redenominated'
            when abs(move) > ln(1.8) or (is_at_an_end and abs(move) > 0.18) then 'rate_jump'
            when 1 in (figure, previous_figure) and abs(move) > 16 * typical_move then 'rate_jump'
        end as code
    from {{ ref('level_jumps') }} as jumps
    where input_table = 'exchange_rates' and not is_undone
),

counted as (
    select
        judged.*,
        count(*) over (partition by id, code) as jumps,
        min(date) over (partition by id, code) as first_date,
        max(date) over (partition by id, code) as last_date
    from judged
    where code is not null
)

select
    'warning' as severity,
    counted.input_table,
    {{ blank('varchar') }} as id,
    counted.date,
    counted.code,
    {{ level_name('counted') }} || {{ say(
        ' goes from {} to {} on {}, and converted returns jump with it. ',
        number('counted.previous_figure'), number('counted.figure'), 'counted.date'
    ) }} || case
        when counted.jumps = 1 then ''
        else {{ say(
            'It has {} such jumps, the last on {}. ', 'counted.jumps', 'counted.last_date'
        ) }}
    end || case counted.code
        when 'rate_inverted'
            then
                'One rate is about the inverse of the other. Quote every row in the same '
                || 'direction, or swap currency and base on the rows that differ.'
        when 'rate_redenominated'
            then
                'If the currency was redenominated, give the old currency its own code, here and '
                || 'in the prices. If the unit of the quote changed, give every row in one unit.'
        else
            'Correct the rate if it is a typo or a placeholder. If the jump is a devaluation, add '
            || 'rate_jump to checks.accept in fundsql.toml.'
    end as message
from counted
inner join {{ source('sources') }} as sources on counted.source_key = sources.source_key
where counted.date = counted.first_date
