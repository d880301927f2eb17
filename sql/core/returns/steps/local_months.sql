-- Every given series as returns over calendar months, in its own currency, with the currency that
-- its rows give for each end of the month. A missing month stays missing. For the same id and
-- month, returns take precedence over prices. A return that was given in excess of the risk-free
-- rate has the run's risk-free return added back, and is missing where the risk-free return is
-- missing.
-- grain: series_key, month_number
-- kind: view

with plain_series as (
    select
        series.id,
        series.series_key
    from {{ ref('series_summaries') }} as summaries
    inner join {{ ref('given_series') }} as series on summaries.id = series.id
    where summaries.input_table = 'returns' and not summaries.shares_months
),

plain as (
    select
        plain_series.series_key,
        {{ month_of('given.date') }} as month_number,
        given.total_return,
        {{ currency_unit('given.currency') }} as unit
    from {{ source('returns') }} as given
    inner join plain_series on given.id = plain_series.id
    where {{ is_figure('given.total_return') }} and given.date is not null
),

compounded as (
    select
        series.series_key,
        months.month_number,
        case
            when months.frequency = 'monthly' or months.lowest <= -1 then months.lowest
            else exp(months.log_growth) - 1
        end as total_return,
        months.unit
    from {{ ref('observed_months') }} as months
    inner join {{ ref('given_series') }} as series on months.id = series.id
    where months.input_table = 'returns' and months.left_out is null
),

given as (
    select * from plain
    union all
    select * from compounded
),

unpriced as (
    select * from given
    union all
    select
        series_key,
        month_number,
        total_return,
        {{ blank('varchar') }} as unit
    from {{ ref('rate_months') }}
    {% if var('risk_free_rate') is not none %}
    union all
    select
        0 as series_key,
        month_number,
        {{ literal(var('risk_free_rate')) }} / 12 as total_return,
        {{ blank('varchar') }} as unit
    from {{ ref('calendar') }}
    {% endif %}
),

as_given as (
    select
        series_key,
        month_number,
        total_return,
        unit as opening_unit,
        unit as closing_unit,
        false as is_priced
    from unpriced
    {% if 'prices' in var('given') %}
    union all
    -- Formula 16: the reinvested shares are already in each month's value.
    select
        closing.series_key,
        closing.month_number,
        closing.worth / opening.worth - 1 as total_return,
        opening.unit as opening_unit,
        closing.unit as closing_unit,
        true as is_priced
    from {{ ref('month_end_prices') }} as closing
    inner join {{ ref('month_end_prices') }} as opening
        on
            closing.series_key = opening.series_key
            and closing.month_number = opening.month_number + 1
    left join given
        on closing.series_key = given.series_key and closing.month_number = given.month_number
    where opening.worth > 0 and given.series_key is null
    {% endif %}
)

{% if var('has_excess_returns') %}
select
    as_given.series_key,
    as_given.month_number,
    as_given.total_return + coalesce(risk_free.total_return, 0) as total_return,
    as_given.opening_unit,
    as_given.closing_unit,
    as_given.is_priced
from as_given
left join {{ ref('excess_months') }} as excess
    on as_given.series_key = excess.series_key and as_given.month_number = excess.month_number
left join as_given as risk_free
    on excess.risk_free_key = risk_free.series_key and excess.month_number = risk_free.month_number
where excess.series_key is null or risk_free.series_key is not null
{% else %}
select * from as_given
{% endif %}
