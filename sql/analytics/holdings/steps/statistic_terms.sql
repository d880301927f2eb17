-- Each security's terms in each portfolio statistic. A statistic is
--     sum(weight * numerator) / sum(weight * denominator)
-- over the positions that have both terms. Maturity depends on the date, so it comes in the next
-- step.
-- grain: attributes_key
-- kind: view

with yields as (
    select
        securities.*,
        -- The earnings, book value, sales and cash flow that a unit of weight owns.
        {{ positive_yield('coalesce(pe, forward_pe)') }} as earnings_yield,
        {{ positive_yield('coalesce(pb, forward_pb)') }} as book_yield,
        {{ positive_yield('coalesce(ps, forward_ps)') }} as sales_yield,
        {{ positive_yield('coalesce(pc, forward_pc)') }} as cash_flow_yield
    from {{ ref('security_attributes') }} as securities
)

select
    attributes_key,
    -- Weighted means.
    {% for figure in [
        'size_score', 'value_growth_score', 'debt_to_capital', 'roa', 'roe', 'net_margin',
        'dividend_yield', 'coupon', 'price',
    ] %}
    {{ figure }} as {{ figure }}_numerator,
    1 as {{ figure }}_denominator,
    {% endfor %}
    -- The share of weight that has a flag.
    {% for flag in ['emerging_market', 'illiquid', 'exotic', 'inverse_floater'] %}
    cast({{ flag }} as integer) as {{ flag }}_numerator,
    1 as {{ flag }}_denominator,
    {% endfor %}
    -- Harmonic means of the positive price ratios.
    {% for ratio in [
        'pe', 'pb', 'ps', 'pc', 'forward_pe', 'forward_pb', 'forward_ps', 'forward_pc',
    ] %}
    1 as {{ ratio }}_numerator,
    {{ positive_yield(ratio) }} as {{ ratio }}_denominator,
    {% endfor %}
    -- Growth is share-weighted: the growth of the sum that the portfolio owns.
    {% for growth, owned in [
        ('long_term_earnings_growth', 'earnings_yield'),
        ('earnings_growth', 'earnings_yield'),
        ('book_value_growth', 'book_yield'),
        ('sales_growth', 'sales_yield'),
        ('cash_flow_growth', 'cash_flow_yield'),
    ] %}
    {{ growth }} * {{ owned }} as {{ growth }}_numerator,
    {{ owned }} as {{ growth }}_denominator,
    {% endfor %}
    -- Past growth ends today: the earnings owned now, divided by those of three years earlier.
    earnings_yield as past_earnings_growth_numerator,
    case
        when past_earnings_growth > -1 then earnings_yield / power(1 + past_earnings_growth, 3)
    end as past_earnings_growth_denominator,
    -- Market cap is a geometric mean.
    case when market_cap > 0 then ln(market_cap) end as market_cap_numerator,
    1 as market_cap_denominator,
    maturity_date,
    coupon is not null as has_coupon
from yields
