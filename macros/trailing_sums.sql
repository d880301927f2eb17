{#
Sums of `columns` over each window that ends at each rating month.
`monthly` has a row for each of `keys` and month_number; `span` has first_month and last_month.
The result has keys, as_of_month, months and the sums. Whether a window is whole is the caller's concern.

One rating month needs no sort: months are summed in the stretches between window edges, then the stretches.
Many need moving frames. Differences of running sums would be quicker, but they let one extreme month
spoil the digits of every later window.
#}
{% macro trailing_sums(monthly, keys, columns, windows, span) -%}
{% if var('since') is none %}
    select
        {% for key in keys %}stretches.{{ key }}, {% endfor %}stretches.as_of_month, windows.months,
{% for column in columns %}
        sum(stretches.{{ column }}) as {{ column }}{{ ',' if not loop.last }}
{% endfor %}
    from (
        select
            {% for key in keys %}monthly.{{ key }}, {% endfor %}span.last_month as as_of_month,
            case
{% for months in windows %}
                when monthly.month_number > span.last_month - {{ months }} then {{ months }}
{% endfor %}
            end as shortest_window,
{% for column in columns %}
            sum(monthly.{{ column }}) as {{ column }}{{ ',' if not loop.last }}
{% endfor %}
        from {{ monthly }} as monthly
        inner join {{ span }} as span
            on monthly.month_number between span.last_month - {{ windows | max - 1 }} and span.last_month
        group by {{ range(1, keys | length + 3) | join(', ') }}
    ) as stretches
    inner join {{ listed(windows, 'months') }} as windows on stretches.shortest_window <= windows.months
    group by {% for key in keys %}stretches.{{ key }}, {% endfor %}stretches.as_of_month, windows.months
{%- else %}
    select
        {% for key in keys %}framed.{{ key }}, {% endfor %}framed.as_of_month, windows.months,
{% for column in columns %}
        case windows.months {% for months in windows %}when {{ months }} then framed.{{ column }}_{{ months }} {% endfor %}end as {{ column }}{{ ',' if not loop.last }}
{% endfor %}
    from (
        select
            {% for key in keys %}monthly.{{ key }}, {% endfor %}span.first_month,
{% for months in windows %}
{% for column in columns %}
            sum(monthly.{{ column }}) over last_{{ months }} as {{ column }}_{{ months }},
{% endfor %}
{% endfor %}
            monthly.month_number as as_of_month
        from {{ monthly }} as monthly
        inner join {{ span }} as span
            on monthly.month_number between span.first_month - {{ windows | max - 1 }} and span.last_month
        window
{% for months in windows %}
            last_{{ months }} as (
                partition by monthly.{{ keys | join(', monthly.') }} order by monthly.month_number
                rows between {{ months - 1 }} preceding and current row
            ){{ ',' if not loop.last }}
{% endfor %}
    ) as framed
    cross join {{ listed(windows, 'months') }} as windows
    where framed.as_of_month >= framed.first_month
{%- endif %}
{%- endmacro %}
