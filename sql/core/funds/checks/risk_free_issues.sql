-- A risk-free series that does not behave like cash. It is tested over the months that the results
-- use, or over its last three years if the results use none. Cash seldom earns over 10% a year or
-- loses over 2%. A rate in percent is mistaken for a fraction while it is under 0.2. It then shows
-- up as a high rate, or as a rate that moves only by whole percentage points. Stating the unit
-- suppresses only the warning about whole points. A rate from a known publisher may reach 20%, as
-- Treasury bills did around 1980, and so may a constant rate that the user typed.
-- grain: code, id
-- kind: check
-- needs: returns, prices

with in_windows as (
    {{ risk_free_in_use(ref('fund_rating_months'), ref('return_months'), ref('series')) }}
),

latest_months as (
    select
        series.id,
        months.month_number,
        12 * months.total_return as rate
    from {{ ref('series') }} as series
    inner join {{ ref('return_months') }} as months on series.series_key = months.series_key
    where
        series.id in (select named.id from {{ ref('risk_free_ids') }} as named)
        and not exists (
            select 1 from in_windows
            where in_windows.id = series.id
        )
        and {{ by_as_of('months.month_number') }}
    qualify row_number() over (partition by series.id order by months.month_number desc) <= 36
),

in_use as (
    select * from in_windows
    union all
    select
        id,
        min(month_number) as first_month,
        max(month_number) as last_month,
        avg(rate) as mean_rate,
        min(rate) as lowest_rate,
        max(rate) as highest_rate,
        avg(rate) as recent_rate
    from latest_months
    group by id
),

whole_points as (
    select summaries.id
    from {{ ref('dated_rows') }} as rates
    inner join {{ ref('series_summaries') }} as summaries
        on rates.summary_key = summaries.summary_key
    where summaries.input_table = 'rates'
    group by summaries.id
    having
        bool_and({{ has_two_decimals('rates.figure') }})
        and count(*) filter (where rates.figure <> rates.previous_figure) >= 3
),

described as (
    select
        in_use.id,
        in_use.lowest_rate,
        in_use.highest_rate,
        summaries.input_table,
        sources.name as source_name,
        sources.unit_stated,
        summaries.highest as highest_given,
        whole_points.id is not null as is_in_whole_points,
        accruing.id is not null as is_accrual,
        greatest(in_use.mean_rate, in_use.recent_rate)
        > case when sources.publisher is null then 0.1 else 0.2 end
        or in_use.highest_rate > case when sources.publisher is null then 0.18 else 0.25 end
        or least(in_use.mean_rate, in_use.recent_rate) < -0.02 as is_extreme,
        {{ say(
            'The risk-free series {} is read as {} a year on average from {} to {}, and ranges '
            'from {} to {}. ', 'in_use.id', percent('in_use.mean_rate'),
            month_label('in_use.first_month'), month_label('in_use.last_month'),
            percent('in_use.lowest_rate'), percent('in_use.highest_rate')
        ) }} as reading
    from in_use
    inner join {{ ref('series_summaries') }} as summaries on in_use.id = summaries.id
    inner join {{ source('sources') }} as sources on summaries.source_key = sources.source_key
    left join whole_points on in_use.id = whole_points.id
    left join {{ ref('accrual_series') }} as accruing on in_use.id = accruing.id
    qualify row_number() over (partition by in_use.id order by summaries.input_table desc) = 1
),

judged as (
    select
        described.*,
        case
            when input_table = 'rates' and not unit_stated then 'rate_unit_assumed'
            when input_table = 'rates' then case when is_extreme then 'extreme_risk_free' end
            when
                input_table = 'prices' and highest_given < 25
                and lowest_rate < -12 * 0.01 and highest_rate > 12 * 0.05
                then 'yield_as_price'
            when lowest_rate < -12 * 0.01 then 'risk_free_at_risk'
            when is_extreme then case input_table
                when 'prices' then 'risk_free_at_risk' else 'annual_rate_as_return'
            end
        end as code
    from described
)

select
    case
        when code = 'yield_as_price' then 'error'
        when code = 'annual_rate_as_return' and is_accrual then 'info'
        when code <> 'rate_unit_assumed' or is_extreme or is_in_whole_points then 'warning'
        else 'info'
    end as severity,
    input_table,
    id,
    {{ blank('date') }} as date,
    code,
    reading || case code
        when 'rate_unit_assumed'
            then {{ say(
                'With no unit in {}, 0.05 is read as 5%. If it means 0.05%, give its unit as '
                'percent in fundsql.toml, or add --set input.unit=percent.', 'source_name'
            ) }}
        when 'extreme_risk_free'
            then
                'Cash seldom earns that. Check the unit of the series, and give it as prices if '
                || 'it is a compounded index. If the rate is correct, add extreme_risk_free to '
                || 'checks.accept in fundsql.toml.'
        when 'annual_rate_as_return'
            then
                'If it is an annual rate, put it in the rates table, not in returns. '
                || 'If it is in percent, give its unit as percent.'
        else
            'Cash does not move like that. If it is a yield, put it in the rates table, '
            || 'as id, date and annual_rate.'
    end as message
from judged
where code is not null
{% if var('risk_free_rate') is not none %}
union all
select
    {{ issue('warning', 'rates', 'extreme_risk_free') }},
    {{ say(
        'The risk-free rate is {} a year, which cash seldom earns. If the rate is correct, add '
        'extreme_risk_free to checks.accept in fundsql.toml.',
        percent(literal(var('risk_free_rate')))
    ) }} as message
where {{ literal(var('risk_free_rate')) }} not between -0.02 and 0.2
{% endif %}
