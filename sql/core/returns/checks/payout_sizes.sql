-- Payouts that do not agree with the falls in price on their dates. An unadjusted price falls by
-- its payout, and an adjusted price does not. So a regression of a series' price falls on its
-- payouts has a slope of 1 if the price is unadjusted, and 0 if it is adjusted. Payouts in the
-- wrong unit make the slope a hundredth, or a hundred. A slope is reported if it is five standard
-- errors from its expected value, or two if the payouts are unusually small. Payouts under 2% need
-- no fall in price, because bond and money market funds accrue their income daily.
-- grain: code, id
-- kind: check
-- needs: prices

with adjusted_payouts as (
    select
        id,
        date,
        amount
    from {{ source('distributions') }}
    where coalesce(kind, 'dividend') <> 'split'
    union
    select
        id,
        date,
        greatest(coalesce(listed_dividend, 0), coalesce(listed_gain, 0)) as amount
    from {{ source('prices') }}
    where unadjusted_price is null and (listed_dividend > 0 or listed_gain > 0)
),

payouts as (
    select
        prices.id,
        prices.date,
        prices.adjusted,
        prices.typical_move,
        -(prices.move + sum(paid.log_split)) as fall,
        sum(ln(1 + paid.shares)) as payout
    from {{ ref('reinvestments') }} as paid
    inner join {{ ref('price_points') }} as prices
        on paid.id = prices.id and paid.price_date = prices.date
    group by prices.id, prices.date, prices.adjusted, prices.typical_move, prices.move
    -- A payout larger than the price has a separate warning.
    having max(paid.shares) <= 1
    union all
    select
        prices.id,
        prices.date,
        prices.adjusted,
        prices.typical_move,
        -prices.move as fall,
        ln(1 + sum(paid.amount) / prices.price) as payout
    from adjusted_payouts as paid
    {{ join_price(ref('observed_months'), ref('price_points'), 'paid') }}
    where prices.adjusted and prices.price > 0
    group by prices.id, prices.date, prices.adjusted, prices.typical_move, prices.move, prices.price
),

-- Three samples for each series: all its payouts, its large payouts, and the large payouts that
-- have no matching fall in price.
samples as (
    select
        payouts.*,
        scopes.scope
    from payouts
    cross join {{ listed(['all', 'large', 'unmet'], 'scope', 'varchar') }} as scopes
    where
        payouts.payout > 0 and payouts.fall is not null
        and (scopes.scope = 'all' or payouts.payout > 0.02)
        and (scopes.scope <> 'unmet' or payouts.payout - payouts.fall > 6 * payouts.typical_move)
),

slopes as (
    select
        id,
        adjusted,
        scope,
        count(*) as payouts,
        avg(payout) as mean_payout,
        min(date) as first_date,
        max(date) as last_date,
        exp(least(sum(payout), 30)) - 1 as paid,
        1 - exp(least(-sum(fall), 30)) as fallen,
        sum(fall * payout) / sum(payout * payout) as slope,
        -- A standard deviation is about 1.25 typical moves.
        1.25 * typical_move / sqrt(sum(payout * payout)) as standard_error
    from samples
    group by id, adjusted, scope, typical_move
),

judged as (
    select
        slopes.*,
        case
            when adjusted and scope = 'large' and slope > greatest(0.6, 5 * standard_error)
                then
                    'The price is marked as adjusted, so the payouts are not added. Check that the '
                    || 'price really is adjusted.'
            when adjusted then null
            when scope <> 'all' and 1 - slope > greatest(0.5, 5 * standard_error)
                then
                    'Check the unit and dates of the payouts. If the price includes them, mark it '
                    || 'as adjusted.'
            when
                scope = 'all' and slope between 40 and 250
                and slope > case when mean_payout < 0.0002 then 2 else 5 end * standard_error
                then
                    'The payouts may be in pounds, say, and the price in pence. Give both in the '
                    || 'same unit.'
        end as remedy
    from slopes
)

select
    {{ issue('warning', 'distributions', 'payout_differs', 'id', 'first_date') }},
    {{ say(
        '{} has {} payout(s) from {} to {}, worth {} of its price in all, but on those dates the '
        'price moves {}. {}',
        'id', 'payouts', 'first_date', 'last_date', percent('paid'), percent('-fallen'), 'remedy'
    ) }} as message
from judged
where remedy is not null
qualify row_number() over (partition by id order by scope desc) = 1
