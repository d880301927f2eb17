-- How many funds were fitted to every model, over at least one window that ends in the model's last
-- month, and why the other funds were not.
-- grain: cause
-- kind: query
-- order: n desc, cause

with fits as (
    {% for method, view in [('regression', ref('factor_fits')), ('style', ref('style_fits'))] %}
    select
        fits.fund_id,
        {{ month_end('models.first_month') }} as first_day,
        fits.as_of as last_day,
        case
            when count(fits.r_squared) > 0 then null
            when bool_or(fits.unavailable_reason like 'no risk-free rate:%')
                then 'no risk-free rate for a regression: add --risk-free'
            when bool_or(fits.unavailable_reason like 'another currency:%')
                then {{ literal("a different currency from the model's") }}
            when bool_or(fits.unavailable_reason like '% collinear with %')
                then {{ say('collinear series in {}', 'fits.model') }}
            when bool_and(fits.unavailable_reason like 'too few months:%')
                then {{ say('too few months for {}: lengthen mpt.windows', 'fits.model') }}
            else 'no complete window, or constant returns'
        end as cause
    from {{ view }} as fits
    inner join {{ ref('model_spans') }} as models
        on fits.model = models.model and fits.as_of = {{ month_end('models.last_month') }}
    where models.method = '{{ method }}'
    group by fits.fund_id, fits.model, fits.as_of, models.first_month
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

outcomes as (
    select
        min(cause) as cause,
        min(first_day) as first_day,
        max(last_day) as last_day
    from fits
    group by fund_id
)

{{ tally('outcomes') }}
