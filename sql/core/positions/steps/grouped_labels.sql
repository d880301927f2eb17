-- Labels (see security_labels), put into groups that are certainly one security. Labels are grouped
-- if they have the same ISIN or CUSIP, have the same id given by the user, or are identical.
-- grain: label_key

with isins as (
    select
        cusip,
        min(isin) as isin
    from {{ ref('label_evidence') }}
    where cusip is not null
    group by cusip
    having coalesce(min(isin) = max(isin), true)
),

-- An id of the user's own may be a CUSIP that another line gives as such.
numbered as (
    select
        labels.*,
        coalesce(labels.isin, by_cusip.isin, labels.cusip, by_id.isin, by_id.cusip) as code
    from {{ ref('label_evidence') }} as labels
    left join isins as by_cusip on labels.cusip = by_cusip.cusip
    left join isins as by_id on labels.security_id = by_id.cusip
),

-- An id may cover several codes, as when an ISIN changes. They all map to the lowest.
own_ids as (
    select
        security_id,
        min(code) as code
    from numbered
    where has_own_id
    group by security_id
),

renumbered as (
    select
        numbered.code,
        min(own_ids.code) as lowest_code
    from numbered
    inner join own_ids on numbered.security_id = own_ids.security_id
    where numbered.has_own_id and numbered.code is not null
    group by numbered.code
)

select
    numbered.label_key,
    case
        when coalesce(own_ids.code, numbered.code) is not null
            then 'code ' || coalesce(renumbered.lowest_code, numbered.code)
        when numbered.has_own_id then 'id ' || numbered.security_id
        else concat(
            {% for column in [
                'ticker', 'spelled_name', 'kind', 'country', 'exchange', 'currency', 'coupon',
                'maturity_date', 'only_in',
            ] %}
            '|', cast(numbered.{{ column }} as varchar),
            {% endfor %}
            '|', case
                when numbered.ticker is null and numbered.spelled_name is null
                    then numbered.security_id
            end
        )
    end as group_id
from numbered
left join own_ids on numbered.has_own_id and numbered.security_id = own_ids.security_id
left join renumbered on coalesce(own_ids.code, numbered.code) = renumbered.code
