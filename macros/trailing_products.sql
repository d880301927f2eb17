{#
The sum over each window of `figure` times each of `others`, named product_0, product_1 and so on.
`monthly` has the figure for each of `keys`, `shared` and month_number. `market` has the others for
each `shared`, batch and month_number. As in trailing_sums, a window that lacks a month means nothing.
#}
{% macro trailing_products(monthly, keys, figure, market, shared, others, windows, span) -%}
{% set form = dot_products if var('dialect') == 'duckdb' else summed_products %}
{{ form(monthly, keys, figure, market, shared, others, windows, span) }}
{%- endmacro %}

{% macro summed_products(monthly, keys, figure, market, shared, others, windows, span) %}
{% set names = [] %}
{% set products %}
(
    select
{% for key in keys + [shared] %}
        own.{{ key }},
{% endfor %}
        market.batch,
{% for other in others %}
{% set _ = names.append('product_' ~ loop.index0) %}
        own.{{ figure }} * market.{{ other }} as {{ names[-1] }},
{% endfor %}
        own.month_number
    from {{ monthly }} as own
    inner join {{ market }} as market
        on own.{{ shared }} = market.{{ shared }} and own.month_number = market.month_number
)
{% endset %}
{{ trailing_sums(products, keys + [shared, 'batch'], names, windows, span) }}
{%- endmacro %}

{# Each series is a list, and each sum a dot product. That is ten times as quick as moving frames. #}
{% macro dot_products(monthly, keys, figure, market, shared, others, windows, span) %}
    select
{% for key in keys + [shared] %}
        paired.{{ key }},
{% endfor %}
        paired.batch,
        paired.as_of_month,
        paired.months,
{% for other in others %}
        case when paired.is_whole then list_dot_product(paired.figures, paired.{{ other }}) end
            as product_{{ loop.index0 }}{{ ',' if not loop.last }}
{% endfor %}
    from (
        select
{% for key in keys %}
            own.{{ key }},
{% endfor %}
            market.*,
            list_position(own.month_numbers, market.as_of_month) as last_place,
            own.figures[last_place - market.months + 1:last_place] as figures,
            last_place >= market.months and market.months_given = market.months as is_whole
        from (
            select
{% for key in keys + [shared] %}
                {{ key }},
{% endfor %}
                list_transform(in_order, lambda item: item.month_number) as month_numbers,
                list_transform(in_order, lambda item: item.figure) as figures
            from (
                select
{% for key in keys + [shared] %}
                    monthly.{{ key }},
{% endfor %}
                    list_sort(list(struct_pack(
                        month_number := monthly.month_number, figure := monthly.{{ figure }}
                    ))) as in_order
                from {{ monthly }} as monthly
                inner join {{ span }} as span
                    on
                        monthly.month_number
                        between span.first_month - {{ windows | max - 1 }} and span.last_month
                group by {{ range(1, keys | length + 2) | join(', ') }}
            ) as gathered
        ) as own
        inner join (
            select
                market.{{ shared }},
                market.batch,
                ends.as_of_month,
                windows.months,
{% for other in others %}
                list(market.{{ other }} order by market.month_number) as {{ other }},
{% endfor %}
                count(*) as months_given
            from (
                select unnest(generate_series(first_month, last_month))::integer as as_of_month
                from {{ span }}
            ) as ends
            cross join {{ listed(windows, 'months') }} as windows
            inner join {{ market }} as market
                on ends.as_of_month - market.month_number between 0 and windows.months - 1
            group by 1, 2, 3, 4
        ) as market on own.{{ shared }} = market.{{ shared }}
        where
            own.month_numbers[1] <= market.as_of_month
            and own.month_numbers[-1] > market.as_of_month - market.months
    ) as paired
{%- endmacro %}
