{# For DuckDB. Lists cannot spill to disk, so a caller asks var('has_room_for_lists') first. #}

{% macro every_window(windows, span) -%}
(
    select
        unnest(generate_series(span.first_month, span.last_month))::integer as as_of_month,
        lengths.months
    from {{ span }} as span
    cross join {{ listed(windows, 'months') }} as lengths
)
{%- endmacro %}

{#
Each row of `windows`, which has as_of_month and months, for each of `keys` in `monthly`, with that
window's `figures` in order. A window that lacks a month is invalid, or has no row.
#}
{% macro trailing_lists(monthly, keys, figure, windows, longest, span) -%}
(
    select
{% for key in keys %}
        own.{{ key }},
{% endfor %}
        windows.*,
        case
            when own.is_unbroken then windows.as_of_month - own.first_month + 1
            else list_position(list_sort(own.month_numbers), windows.as_of_month)
        end as last_place,
        own.figures[last_place - windows.months + 1:last_place] as figures
    from (
        select
{% for key in keys %}
            monthly.{{ key }},
{% endfor %}
            list(monthly.month_number) as month_numbers,
            -- list(figure order by month_number). Most series come in order, and need no sorting.
            case
                when month_numbers = range(min(monthly.month_number), max(monthly.month_number) + 1)
                    then list({{ figure }})
                else list_select(list({{ figure }}), list_grade_up(month_numbers))
            end as figures,
            min(monthly.month_number) as first_month,
            count(*) = max(monthly.month_number) - min(monthly.month_number) + 1 as is_unbroken
        from {{ monthly }} as monthly
        inner join {{ span }} as span
            on monthly.month_number between span.first_month - {{ longest - 1 }} and span.last_month
        group by {{ range(1, keys | length + 1) | join(', ') }}
    ) as own
    cross join {{ windows }} as windows
    where last_place between windows.months and len(own.figures)
)
{%- endmacro %}

{#
The maximum drawdown in a list of log growths. Each adds its growth to the fall so far, which starts
again from zero at a new peak. The items are structs because DuckDB 1.4, which can call the
functions, reduces a list only to the type of its items.
#}
{% macro worst_fall(log_growths) -%}
least(0, struct_extract(list_reduce(
            list_transform(
                {{ log_growths }}, lambda growth: struct_pack(fall := growth, worst := growth)
            ),
            lambda so_far, step: struct_pack(
                fall := least(0, so_far.fall) + step.fall,
                worst := least(so_far.worst, least(0, so_far.fall) + step.fall)
            )
        ), 'worst'))
{%- endmacro %}
