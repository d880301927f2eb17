-- Criteria that every fund would pass or fail because of a threshold in the wrong unit, and
-- criteria that apply to no fund.
-- grain: code, message
-- kind: check
-- needs: criteria
-- needs: returns, prices

with flagged as (
    select
        given.*,
        case
            when measures.own_header is not null then null
            when given.measure like '%rank%'
                then case
                    when given.threshold < 1
                        then 'Ranks run from 1 to 100, so write the top half as 50, with no % sign.'
                end
            when given.measure = 'max_drawdown_3y' and given.threshold > 0
                then 'A drawdown is negative, so write a loss of at most 20% as >= -20%.'
            -- No real criterion would use a threshold this large.
            when
                abs(given.threshold) >= case
                    when given.measure = 'expense_ratio' then 0.1
                    when given.measure in ('alpha_3y', 'tracking_error_3y') then 0.25
                    when given.measure = 'r_squared_3y' then 1.01
                    when given.measure in ('standard_deviation_3y', 'max_drawdown_3y') then 1
                    when given.measure like 'return%' then 1
                end
                then {{ say(
                    'That threshold is read as {}. If it is already in percent, add a % sign.',
                    percent('given.threshold')
                ) }}
        end as doubt
    from {{ ref('given_criteria') }} as given
    inner join {{ ref('known_measures') }} as measures on given.measure = measures.measure
)

select
    {{ issue('warning', 'criteria', 'threshold_unit') }},
    {{ say(
        "{}: '{}' compares {} with {}. {}",
        'place', 'criterion', 'measure', number('threshold'), 'doubt'
    ) }} as message
from flagged
where doubt is not null
union all
select
    {{ issue('warning', 'criteria', 'criterion_unused') }},
    {{ say(
        "{}: '{}' is for the category '{}', which no fund is in. Check its spelling.",
        'place', 'criterion', 'category'
    ) }} as message
from {{ ref('given_criteria') }}
where
    category is not null
    and lower(category) not in (
        select lower(periods.category) as category from {{ ref('category_periods') }} as periods
        where periods.category is not null
    )
