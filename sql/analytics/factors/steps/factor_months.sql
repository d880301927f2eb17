-- The value of each term of a model, in each month that a window may need. A slot is a term's
-- position in the model, and slot 0 is the constant 1. In a regression, a factor that is a total
-- return has the risk-free return subtracted. A missing month is 0 here, and no window that
-- contains it is used.
-- grain: model_key, sample_key, slot, month_number

with months as (
    select
        samples.model_key,
        samples.sample_key,
        samples.months_behind,
        calendar.month_number,
        coalesce(risk_free.total_return, 0) as risk_free_return
    from {{ ref('model_samples') }} as samples
    cross join {{ ref('rating_span') }} as span
    inner join {{ ref('calendar') }} as calendar
        on
            calendar.month_number + samples.months_behind
            between span.first_month - {{ var('mpt.windows') | max - 1 }} and span.last_month
    left join {{ ref('market_months') }} as risk_free
        on
            samples.risk_free_key = risk_free.series_key
            and calendar.month_number = risk_free.month_number
)

select
    months.*,
    0 as slot,
    cast(1 as double) as figure
from months
union all
select
    months.*,
    terms.slot,
    coalesce(
        given.total_return - case terms.basis when 'total' then months.risk_free_return else 0 end,
        0
    ) as figure
from months
inner join {{ ref('model_terms') }} as terms on months.model_key = terms.model_key
left join {{ ref('market_months') }} as given
    on terms.series_key = given.series_key and months.month_number = given.month_number
