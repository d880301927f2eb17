-- Portfolios that hold stocks in other currencies, or whose benchmark does, when the currency
-- effect is not separated. With --currency, a note gives that effect, linked across periods like
-- the other effects. Without --currency, returns in several currencies are added unconverted, which
-- needs a warning.
-- grain: code, id
-- kind: check
-- needs: returns.currency, prices.currency, funds.currency, indexes.currency

with attributed as (
    select * from {{ ref('scopes') }}
    where scope = 'overall' and benchmark_growth is not null
),

held_currencies as (
    select distinct
        periods.portfolio_id,
        currencies.currency
    from {{ ref('period_positions') }} as lines
    inner join {{ ref('holding_periods') }} as periods
        on lines.holding_period_key = periods.holding_period_key
    inner join {{ ref('security_series') }} as held on lines.description_key = held.description_key
    inner join {{ ref('attributed_series') }} as series on held.series_key = series.series_key
    inner join {{ ref('series_currencies') }} as currencies on series.id = currencies.id
    where
        lines.excluded_reason is null and lines.held_period_key is null
        and not {{ literal(var('attribution.currency_effect')) }}
),

spreads as (
    select
        attributed.portfolio_id,
        attributed.scope_key,
        count(distinct held.currency) as currencies,
        bool_or(held.currency <> {{ run_currency() }}) as has_foreign
    from attributed
    inner join {{ ref('attribution_members') }} as members
        on attributed.portfolio_id = members.portfolio_id
    inner join held_currencies as held on members.member_id = held.portfolio_id
    group by attributed.portfolio_id, attributed.scope_key
),

period_effects as (
    select
        factors.scope_key,
        {% if var('attribution.method') == 'geometric' %}
        sum(effects.effect) as effect
        {% else %}
        sum(effects.effect * factors.currency_effect_factor) as effect
        {% endif %}
    from {{ ref('currency_effects') }} as effects
    inner join {{ ref('linking_factors') }} as factors
        on effects.period_key = factors.period_key and factors.level = 1
    group by factors.scope_key, factors.period_key
),

totals as (
    select
        scope_key,
        {{ combined_effect('effect') }} as effect
    from period_effects
    group by scope_key
)

select
    {{ issue('info', 'returns', 'currency_in_effects', 'spreads.portfolio_id') }},
    {{ say(
        '{}: the weighting and selection effects include the movement of other currencies against '
        '{}. Add --set attribution.currency_effect=true to separate ',
        'spreads.portfolio_id', run_currency()
    ) }} || case
        when totals.effect is null then 'the currency effect.'
        else {{ say('a currency effect of {}.', percent('totals.effect')) }}
    end as message
from spreads
inner join totals on spreads.scope_key = totals.scope_key
where spreads.has_foreign
union all
select
    {{ issue('warning', 'returns', 'unconverted_effects', 'portfolio_id') }},
    {{ say(
        '{}: the stocks in its attribution have returns in {} currencies, which are not converted, '
        'so the effects leave out exchange rates. '
        'Add --currency and --set attribution.currency_effect=true for a currency effect.',
        'portfolio_id', 'currencies'
    ) }} as message
from spreads
where currencies > 1 and not {{ is_converting() }}
