{# Text with a `{}` for each expression. #}
{% macro say(text) -%}
concat(
{%- for piece in text.split('{}') -%}
{{ literal(piece) }}
{%- if not loop.last %}, cast({{ varargs[loop.index0] }} as varchar), {% endif %}
{%- endfor -%}
)
{%- endmacro %}

{# A shade over 100, so that a half rounds the same way on every engine. #}
{% macro percent(fraction) -%}
{% set points %}least(greatest(100.00000001e0 * ({{ fraction }}), -1e15), 1e15){% endset %}
concat(cast(cast({{ points }} as decimal(18, 2)) as varchar), '%')
{%- endmacro %}

{% macro unit_remedy() -%}
{{ 'Add --set input.unit=percent, or input.unit=fraction if they are true. '
   'For one file alone, give its unit in fundsql.toml.' }}
{%- endmacro %}

{# The first five columns of a check. The sixth is its message. #}
{% macro issue(severity, input_table, code, id='null', day='null') -%}
cast('{{ severity }}' as varchar) as severity,
    cast({{ input_table if '.' in input_table else literal(input_table) }} as varchar)
        as input_table,
    cast({{ id }} as varchar) as id,
    cast({{ day }} as date) as date,
    cast('{{ code }}' as varchar) as code
{%- endmacro %}

{# Opens a union whose other branches depend on the inputs. #}
{% macro no_issues() -%}
select
    {{ issue('info', '', '') }},
    cast(null as varchar) as message
where false
{%- endmacro %}

{# A file and row. Warehouse tables have no row numbers. #}
{% macro place(source_name, source_row) -%}
case
            when {{ source_row }} is null then {{ source_name }}
            else {{ say('{}, row {}', source_name, source_row) }}
        end
{%- endmacro %}

{# What a row of sources calls one of our columns. #}
{% macro header_of(column) -%}
coalesce(
            nullif(split_part(split_part(sources.headers, '|{{ column }}=', 2), '|', 1), ''),
            '{{ column }}'
        )
{%- endmacro %}

{#
Why a series with `history` unbroken months up to the rating month cannot fill a window. Only with
--currency is there a `missing_rate` to name.
#}
{% macro short_history(what, history, as_of_month, months, missing_rate=none) -%}
{% set missing_month %}{{ as_of_month }} - {{ history }}{% endset %}
case
            when {{ history }} = 0
                then {{ say('no {} for {}', literal(what), month_label(as_of_month)) }}
            when {{ history }} < {{ months }}
                then {{ say(
                    'only {} of {} months unbroken: no {} for {}',
                    history, months, literal(what), month_label(missing_month)
                ) }}
        end
{%- if missing_rate and var('currency') %} || coalesce(' (' || {{ missing_rate }} || ')', '')
{%- endif %}
{%- endmacro %}

{# Why a row of fund_rating_months cannot fill a window with its own returns, or another series'. #}
{% macro lacks_returns(fund, months) -%}
{{ short_history(
    'return', fund ~ '.history', fund ~ '.as_of_month', months, fund ~ '.missing_rate'
) }}
{%- endmacro %}

{% macro lacks_risk_free(fund, months) -%}
case
            when {{ fund }}.risk_free_key < 0 then 'no risk-free series for its category'
            else {{ short_history(
                'risk-free return', fund ~ '.risk_free_history', fund ~ '.as_of_month', months
            ) }}
        end
{%- endmacro %}

{% macro lacks_index(fund, months) -%}
case
            when {{ fund }}.index_key = -1
                then {{ literal(
                    'no index: it has no category' if 'category' in var('index')
                    else 'no index: give --index, or an index_id in funds or categories'
                ) }}
            else {{ short_history(
                'index return', fund ~ '.index_history', fund ~ '.as_of_month', months,
                fund ~ '.index_missing_rate'
            ) }}
        end
{%- endmacro %}

{# Up to six decimals, written alike on every engine. #}
{% macro number(figure) -%}
{% set bounded %}least(greatest({{ figure }}, -1e11), 1e11){% endset %}
regexp_replace(cast(cast({{ bounded }} as decimal(18, 6)) as varchar), '[.]?0+$', '')
{%- endmacro %}

{#
An issue for each unmatched id, with the nearest known one. A spreadsheet drops leading zeros, which
leaves a short id too unlike the true one to be found by its spelling, so those are tried first.
#}
{% macro unknown_id_issues(unmatched, known, nearest) -%}
select
    unmatched.severity,
    unmatched.input_table,
    unmatched.id,
    cast(null as date) as date,
    'unknown_id' as code,
    unmatched.problem || coalesce(
        ' Did you mean ''' || coalesce(padded.id, nearest.nearest_id) || '''?', ''
    ) as message
from {{ unmatched }} as unmatched
left join {{ nearest }} as nearest
    on unmatched.kind = nearest.kind and unmatched.id = nearest.id
left join (
    select
        kind,
        regexp_replace(id, '^0+', '') as unpadded,
        min(id) as id
    from {{ known }}
    group by kind, regexp_replace(id, '^0+', '')
) as padded
    on unmatched.kind = padded.kind and regexp_replace(unmatched.id, '^0+', '') = padded.unpadded
{%- endmacro %}

{#
A family's line in the summary of a run. `outcomes` has a row for each fund or portfolio, with the
cause of its having no figures, or NULL, and the first and last day that it covers.
#}
{% macro tally(outcomes) -%}
select
    cause,
    count(*) as n,
    min(first_day) as first_day,
    max(last_day) as last_day
from {{ outcomes }}
group by cause
{%- endmacro %}
