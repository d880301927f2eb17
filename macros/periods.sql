{# The first and the last calendar month that lie wholly between two days. #}
{% macro first_whole_month(start_date) -%}
({{ month_of(add_days(start_date, -1)) }} + 1)
{%- endmacro %}

{% macro last_whole_month(end_date) -%}
({{ month_of(add_days(end_date, 1)) }} - 1)
{%- endmacro %}

{% macro is_whole_months(start_date, end_date) -%}
(day({{ start_date }}) = 1 and {{ end_date }} = last_day({{ end_date }}))
{%- endmacro %}

{# The close before a daily return that has no row before it. #}
{% macro day_before(day, calendar) -%}
case
                when {{ days(calendar ~ '.month_start', day) }} <= {{ calendar }}.opening_days
                    then {{ add_days(calendar ~ '.month_start', -1) }}
                when {{ weekday(day) }} = 0 then {{ add_days(day, -3) }}
                else {{ add_days(day, -1) }}
            end
{%- endmacro %}

{# Joins to each row of `span` the daily returns in it, and the one that straddles its end. #}
{% macro join_days(daily_growth, span) -%}
inner join {{ daily_growth }} as daily
        on
            {{ span }}.series_key = daily.series_key
            and {{ span }}.start_date <= daily.date
            and {{ span }}.end_date > daily.previous_date
{%- endmacro %}

{% macro log_growth_within(span) -%}
case when daily.date <= {{ span }}.end_date then {{ log_or_ruin('daily.total_return') }} else 0 end
{%- endmacro %}

{#
An aggregate over those rows: whether they follow one another from the close before the span to its
last day. A close is valid for ten days at most.
#}
{% macro days_cover(span, daily='daily') -%}
{% set opening %}min({{ daily }}.previous_date){% endset %}
{% set closing %}max({{ daily }}.date){% endset %}
{% set before_closing %}max({{ daily }}.previous_date){% endset %}
{% set step = days(daily ~ '.previous_date', daily ~ '.date') %}
{{ days(opening, span ~ '.start_date') }} between 1 and 11
        and sum({{ step }}) = {{ days(opening, closing) }}
        and case
            when {{ closing }} > {{ span }}.end_date
                then {{ days(before_closing, span ~ '.end_date') }} <= 10
            else max({{ daily }}.stands_until) >= {{ span }}.end_date
        end
{%- endmacro %}

{#
The log growth of each of `spans`, which have a series_key, a start_date and an end_date. Whole
months compound the monthly returns, and any other span the daily ones. A span that lacks a month
or a day has no row.
#}
{% macro span_growth(spans, monthly_returns, daily_growth) -%}
select
    spans.series_key,
    spans.start_date,
    spans.end_date,
    sum({{ log_or_ruin('months.total_return') }}) as log_growth
from (
    select
        whole.*,
        {{ month_of('whole.start_date') }} as first_month,
        {{ month_of('whole.end_date') }} as last_month
    from {{ spans }} as whole
    where {{ is_whole_months('whole.start_date', 'whole.end_date') }}
) as spans
inner join {{ monthly_returns }} as months
    on
        spans.series_key = months.series_key
        and months.month_number between spans.first_month and spans.last_month
group by spans.series_key, spans.start_date, spans.end_date
having count(*) = max(spans.last_month - spans.first_month + 1)
union all
select
    spans.series_key,
    spans.start_date,
    spans.end_date,
    sum({{ log_growth_within('spans') }}) as log_growth
from {{ spans }} as spans
{{ join_days(daily_growth, 'spans') }}
where not {{ is_whole_months('spans.start_date', 'spans.end_date') }}
group by spans.series_key, spans.start_date, spans.end_date
having {{ days_cover('spans') }}
{%- endmacro %}

{# Why daily returns do not cover a span. `extent` is the series' row of daily_extents, if any. #}
{% macro lacks_days(whose, extent, span) -%}
case
            when {{ extent }}.series_key is null
                then {{ say(
                    '{} has no daily returns, so the period must consist of whole months', whose
                ) }}
            when {{ span }}.start_date < {{ extent }}.start_date
                then {{ say('the daily returns of {} start on {}', whose, extent ~ '.start_date') }}
            when {{ span }}.end_date > {{ extent }}.end_date
                then {{ say('the daily returns of {} end on {}', whose, extent ~ '.end_date') }}
            else {{ say('the daily returns of {} have a gap in the period', whose) }}
        end
{%- endmacro %}
