-- The maximum drawdown within each window, in logs. One form steps through the window's months,
-- which needs DuckDB and enough memory to hold the window as a list. The other form is in
-- pivoted_drawdowns. tests/models/test_fast_forms.py checks both forms against the plain formula.
-- grain: series_key, as_of_month, months

{% if var('has_room_for_lists') %}
with rated_months as (
    select
        series_key,
        month_number,
        {{ log_or_ruin('total_return') }} as log_growth
    from {{ ref('return_months') }}
    where
        series_key in (select benchmarks.series_key from {{ ref('fund_benchmarks') }} as benchmarks)
),

-- The linter cannot parse a lambda of two parameters.
walked as (
    select
        series_key,
        as_of_month,
        months,
        {{ worst_fall('figures') }} as log_fall  -- noqa: PRS
    from {{ trailing_lists(
        'rated_months', ['series_key'], 'log_growth',
        every_window(var('mpt.windows'), ref('rating_span')),
        var('mpt.windows') | max, ref('rating_span'),
    ) }} as windows
)

select * from walked
{% else %}
select * from {{ ref('pivoted_drawdowns') }}
{% endif %}
