-- What the portfolios that held a security both before and after a split-like move reveal about
-- that move. In a crash their market value moves with the price, and their number of shares is
-- unchanged. In a split their shares change by the split ratio. Some portfolios will have traded,
-- so the majority by value decides.
-- grain: id, date
-- needs: prices
-- needs: holdings.market_value
-- columns: id text, date date, verdict text

with moved as (
    select distinct id from {{ ref('split_like_moves') }}
),

lines as (
    {% for column in ['security_id', 'ticker', 'isin', 'cusip']
        if column in var('given').get('holdings', ['security_id']) %}
    {{ 'union' if not loop.first }}
    select
        moved.id,
        held.portfolio_id,
        held.date,
        sum(held.market_value) as market_value
    from {{ source('holdings') }} as held
    inner join moved on held.{{ column }} = moved.id
    where held.market_value > 0
    group by moved.id, held.portfolio_id, held.date
    {% endfor %}
),

implied as (
    select
        lines.id,
        lines.portfolio_id,
        lines.date,
        lines.market_value,
        lines.market_value / prices.figure as shares
    from lines
    inner join {{ ref('price_habits') }} as habits on lines.id = habits.id
    inner join {{ ref('dated_rows') }} as prices
        on
            habits.summary_key = prices.summary_key
            and {{ days('prices.date', 'lines.date') }} between 0 and 4
    where prices.figure > 0
    qualify
        row_number() over (
            partition by lines.id, lines.portfolio_id, lines.date
            order by prices.date desc, lines.market_value desc
        ) = 1
),

changes as (
    select
        implied.*,
        lag(date) over in_order as previous_date,
        ln(shares / lag(shares) over in_order) as share_change
    from implied
    window in_order as (partition by id, portfolio_id order by date)
)

select
    moves.id,
    moves.date,
    case
        {% for verdict, unexplained in [('crash', '0'), ('split', 'moves.move')] %}
        when
            2 * sum(changes.market_value) filter (
                where 3 * abs(changes.share_change + {{ unexplained }}) < abs(moves.move)
            ) > sum(changes.market_value) then '{{ verdict }}'
        {% endfor %}
    end as verdict
from {{ ref('split_like_moves') }} as moves
inner join changes
    on
        moves.id = changes.id and moves.date > changes.previous_date and moves.date <= changes.date
group by moves.id, moves.date, moves.move
