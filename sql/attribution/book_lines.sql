-- Each book's positions at their anchor, with their return over the period and their drift to its weights date.
-- Drift is 1 + R going forward and its inverse going backward. It is NULL where R is incomplete, or is -100% going
-- backward; formulas 1 to 10 then hold the weight still.
-- grain: book_key, profile_key, is_short, part

with lines as (
    select
        books.book_key,
        positions.profile_key,
        positions.is_short,
        positions.part,
        positions.identity_key,
        positions.instrument,
        positions.asset_class,
        positions.weight as source_weight,
        held.series_key,
        series.daily_table is not null as is_daily,
        books.weights_date <> last_day(books.weights_date) or books.end_date <> last_day(books.end_date) as is_mid_month,
        held_books.book_key as held_book_key,
        {{ growth_between('at_start', 'at_end') }} - 1 as security_return,
        case books.inference
            when 'forward' then {{ growth_between('at_anchor', 'at_start') }}
            when 'backward' then {{ safe_divide(1, growth_between('at_start', 'at_anchor')) }}
        end as drift
    from {{ ref('direct_positions') }} as positions
    inner join {{ ref('books') }} as books on positions.snapshot_key = books.snapshot_key
    left join {{ ref('identity_series') }} as held
        on case when positions.instrument <> 'offset' then positions.identity_key end = held.identity_key
    left join {{ ref('attributed_series') }} as series on held.series_key = series.series_key
    left join {{ ref('books') }} as held_books
        on
            positions.held_portfolio_id = held_books.portfolio_id
            and books.weights_date = held_books.weights_date
            and books.end_date = held_books.end_date
    {% for mark, day in [('at_anchor', 'anchor_date'), ('at_start', 'weights_date'), ('at_end', 'end_date')] %}
    left join {{ ref('growth_marks') }} as {{ mark }}
        on held.series_key = {{ mark }}.series_key and books.{{ day }} = {{ mark }}.date
    {% endfor %}
    where positions.weight is not null
)

select
    book_key,
    profile_key,
    is_short,
    part,
    case when instrument <> 'offset' then identity_key when part = 'unlisted' then 0 else -1 end as identity_key,
    held_book_key,
    source_weight,
    security_return,
    drift,
    is_daily,
    case
        when is_short and {{ literal(var('attribution.side') == 'long') }} then 'short, and only the long side is attributed'
        when held_book_key is not null then null
        when asset_class = 'other' and series_key is null then 'unrecognised: it has no asset class or returns'
        when asset_class <> 'stock' then 'not a stock: ' || asset_class
        when series_key is null then 'unrecognised: no returns for this id'
        when security_return is null and is_mid_month and not is_daily
            then 'its returns are monthly, and a date inside a month needs daily returns or prices'
        when security_return is null then 'its returns do not cover the period'
    end as excluded_reason
from lines
