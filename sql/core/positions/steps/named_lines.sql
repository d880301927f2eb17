-- The lines of holdings, with flags that say how far each line's id can be trusted for matching. A
-- file without a security_id column has the ticker, a code or the name in its place, which does not
-- count as an id chosen by the user. A mix's CASH part does not count as the user's id either, so
-- that it can match the cash in any list of holdings. A bond that has nothing but a name, or what a
-- filing withholds, cannot be recognized in another portfolio, so `only_in` names the portfolio
-- that holds it.
-- grain: source_key, source_row
-- kind: view

with with_ids as (
    select source_key from {{ source('sources') }}
    where strpos(headers, '|security_id=') > 0
)

select
    {% for column in var('contract').holdings.columns if column.name != 'instrument' %}
    given.{{ column.name }},
    {% endfor %}
    coalesce(given.instrument, 'security') as instrument,
    given.source_key,
    given.source_row,
    given.from_publisher,
    given.is_part,
    with_ids.source_key is not null
    or (given.is_part and given.security_id <> 'CASH') as has_given_id,
    case
        when given.from_publisher and given.security_id = 'Miscellaneous securities'
            then given.portfolio_id
        when
            given.asset_class in ('bond', 'convertible') and given.security_id = given.name
            and coalesce(given.isin, given.cusip, given.ticker) is null
            and (given.coupon is null or given.maturity_date is null)
            and with_ids.source_key is null and not given.is_part
            then given.portfolio_id
        else ''
    end as only_in
from {{ ref('portfolio_rows') }} as given
left join with_ids on given.source_key = with_ids.source_key
