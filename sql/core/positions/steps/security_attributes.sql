-- The attributes of each holding description in each period, with what can be derived filled in:
-- region and emerging status from the country; cap band and size score from the market cap; style
-- score from the market. Given values always take precedence.
-- grain: description_key, attributes_date

{% set derived = [
    'country', 'region', 'emerging_market', 'market_cap', 'cap_band', 'size_score',
    'value_growth_score'
] %}

with placed as (
    select
        listed.*,
        countries.country as country_name,
        coalesce(countries.country <> ticker_countries.country, false) as is_ticker_abroad,
        countries.region as country_region,
        countries.emerging_market as country_is_emerging,
        -- A company that reports to the SEC is sized in its market, wherever it is organized.
        coalesce(case when market.is_from_sec then market.zone end, countries.zone, 'Unplaced')
            as zone,
        coalesce(market.company_cap, listed.market_cap) as company_cap,
        scores.value_growth_score as market_score
    from {{ ref('given_attributes') }} as listed
    left join {{ ref('country_spellings') }} as countries
        on lower(listed.country) = countries.spelling
    left join {{ ref('country_spellings') }} as ticker_countries
        on lower(listed.ticker_country) = ticker_countries.spelling
    left join {{ ref('stock_universe') }} as market
        on
            listed.listed_id = market.security_id
            and listed.attributes_date = market.attributes_date
            -- A cap on the line itself takes precedence over the company's.
            and coalesce(listed.market_cap, -1) = coalesce(market.market_cap, -1)
    left join {{ ref('style_scores') }} as scores
        on listed.listed_id = scores.security_id and listed.attributes_date = scores.attributes_date
),

scored as (
    select
        placed.*,
        coalesce(placed.cap_band, {{ cap_band('placed.company_cap', 'cuts') }}) as band,
        coalesce(placed.size_score, {{ size_score('placed.company_cap', 'cuts') }}) as size,
        coalesce(placed.value_growth_score, placed.market_score) as style,
        -- A supplied score is on a scale of its own, so the market's knots do not apply to it.
        coalesce(case when placed.size_score is null then cuts.small_knot end, 0) as small_knot,
        coalesce(case when placed.size_score is null then cuts.giant_knot end, 300) as giant_knot
    from placed
    left join {{ ref('size_breakpoints') }} as cuts
        on placed.attributes_date = cuts.attributes_date and placed.zone = cuts.zone
)

select
    attributes_key,
    description_key,
    attributes_date,
    security_id,
    instrument,
    underlying_id,
    listed_id,
    held_portfolio_id,
    is_underlying_unlisted,
    is_ticker_abroad,
    {{ literal(var('holdings.look_through')) }} and held_portfolio_id is null
    and instrument = 'security' and asset_class <> 'cash'
    -- A US mutual fund's ticker is five letters that end in X.
    and ({{ is_named_as_fund('name') }} or regexp_matches(ticker, '^[A-Z]{4}X$'))
        as is_unopened_fund,
    {% for column in var('attributes') if column.name not in derived %}
    {{ column.name }},
    {% endfor %}
    coalesce(country_name, country) as country,
    country is not null and country_name is null and region is null as is_country_unknown,
    coalesce(region, country_region) as region,
    coalesce(emerging_market, country_is_emerging) as emerging_market,
    zone,
    company_cap as market_cap,
    band as cap_band,
    size as size_score,
    style as value_growth_score,
    {{ stock_style_box('size', 'style') }} as style_box,
    {{ yyyymmdd('maturity_date') }} as maturity_number,
    {{ coupon_range('coupon') }} as coupon_range,
    small_knot,
    giant_knot
from scored
