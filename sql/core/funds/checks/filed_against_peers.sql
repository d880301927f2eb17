-- Returns in N-PORT filings that look wrong when compared with the fund's category. A difference
-- from peers proves nothing, so the returns are kept. A filing's three months are compared with the
-- category's medians:
--     they are in the wrong scale if they are close to the medians once scaled up or down by 100;
--     they are in reverse order if they fit twenty times better that way, and the fund's other
--     filings track its category;
--     and a month is extreme if it is over 40 percentage points from the median, or over ten points
--     and twenty times as far as the fund usually is.
-- grain: code, id, message
-- kind: check
-- needs: nport_filings

with filed as (
    select
        given.id,
        given.source_key,
        given.source_row,
        given.total_return as own,
        periods.category,
        periods.portfolio_key,
        {{ month_of('given.date') }} as month_number
    from {{ filed_rows('returns') }} as given
    inner join {{ ref('funds') }} as funds on given.id = funds.fund_id
    inner join {{ ref('category_periods') }} as periods
        on
            funds.fund_key = periods.fund_key
            and {{ month_of('given.date') }} between periods.from_month and periods.to_month
    where periods.category is not null and periods.category_rated
),

medians as (
    select
        category,
        month_number,
        median(own) as peers
    from filed
    group by category, month_number
    having count(distinct portfolio_key) >= 5
),

{% set in_order -%}
over (partition by filed.id, filed.source_key, filed.source_row order by filed.month_number)
{%- endset %}
months as (
    select
        filed.*,
        medians.peers,
        coalesce(lead(filed.own, 2) {{ in_order }}, lag(filed.own, 2) {{ in_order }}, filed.own)
            as reversed
    from filed
    inner join medians
        on filed.category = medians.category and filed.month_number = medians.month_number
),

filings as (
    select
        id,
        count(*) as months,
        min(month_number) as first_month,
        max(month_number) as last_month,
        min(category) as category,
        sum(peers * peers) as peer_size,
        sum(power(own - peers, 2)) as error,
        sum(power(100 * own - peers, 2)) as error_if_fractions,
        sum(power(own / 100 - peers, 2)) as error_if_hundredfold,
        sum(power(reversed - peers, 2)) as error_if_reversed,
        max(abs(own - peers)) as widest_gap,
        median(abs(own - peers)) as middle_gap
    from months
    group by id, source_key, source_row
),

{% set follows_peers -%}
case when least(error, error_if_reversed) < peer_size / 3 then 1 else -1 end
{%- endset %}
judged as (
    select
        filings.*,
        case
            when months = 3 and peer_size > 1e-4 and 5 * error_if_fractions < peer_size
                then 'are about a hundredth of those of {}, as if filed as fractions'
            when months = 3 and 5 * error_if_hundredfold < peer_size
                then 'are about a hundred times those of {}'
            when
                months = 3 and error > 4e-4 and 20 * error_if_reversed < error
                and sum({{ follows_peers }}) over (partition by id) > 0
                then 'track those of {} only with the months of each filing in reverse order'
            when widest_gap > 0.4
                then 'include a month that is over 40 percentage points from that of {}'
            when widest_gap > greatest(0.1, 20 * avg(middle_gap) over (partition by id))
                then 'include a month that is twenty times as far from that of {} as usual'
        end as finding
    from filings
)

select
    {{ issue('warning', 'returns', 'return_unlike_peers', 'id', month_end('max(last_month)')) }},
    {{ say(
        '{}: the returns in {} filing(s), from {} to {}, {}. They are used as filed. A row in a '
        'returns table replaces a filed month, and a row with a blank return removes that month.',
        'id', 'count(*)', month_label('min(first_month)'), month_label('max(last_month)'),
        "replace(finding, '{}', min(category))"
    ) }} as message
from judged
where finding is not null
group by id, finding
