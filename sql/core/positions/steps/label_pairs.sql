-- The pairs of labels (see security_labels) from different groups that share a ticker or a name,
-- and how they compare otherwise. Each pair is here in both orders. A comparison is NULL where
-- either label lacks the attribute. Names count only where one group has no ticker, and for a bond
-- only together with its coupon and maturity.
-- grain: label_key, other_label_key, link

{# A name that this many groups share, such as "Repurchase agreement", identifies none of them. #}
{% set most_groups = 200 %}

with links as (
    select
        label_key,
        'ticker ' || whole_ticker as link
    from {{ ref('label_evidence') }}
    where ticker is not null
    union all
    select
        label_key,
        'ticker ' || ticker_root as link
    from {{ ref('label_evidence') }}
    where ticker is not null and ticker_root is not null
    union all
    select
        label_key,
        'name ' || replace(name, ' ', '') || case
            when is_bond then {{ say(' {} {}', number('coupon'), 'maturity_date') }} else ''
        end as link
    from {{ ref('label_evidence') }}
    where only_in = '' and (not is_bond or (coupon is not null and maturity_date is not null))
),

linked as (
    select
        links.link,
        links.label_key,
        grouped.group_id
    from links
    inner join {{ ref('grouped_labels') }} as grouped on links.label_key = grouped.label_key
),

shared as (
    select link from linked
    group by link
    having count(distinct group_id) between 2 and {{ most_groups }}
),

sides as (
    select
        labels.*,
        linked.link,
        linked.group_id,
        linked.link like 'name %' as is_by_name,
        known.isin as group_isin,
        known.cusip as group_cusip,
        known.has_ticker as group_has_ticker,
        coalesce(labels.country, labels.listing_country) as market,
        -- A code says only where a security was issued, which is weaker evidence of its market.
        coalesce(
            labels.country, labels.listing_country, issued.country,
            case when regexp_matches(known.cusip, '^[0-9]') then 'United States' end
        ) as likely_market,
        -- A download that has no names repeats its tickers.
        coalesce(labels.spelled_name = lower(labels.ticker), false) as is_named_by_ticker
    from linked
    inner join shared on linked.link = shared.link
    inner join {{ ref('label_evidence') }} as labels on linked.label_key = labels.label_key
    inner join {{ ref('label_groups') }} as known on linked.group_id = known.group_id
    left join {{ ref('countries') }} as issued on left(known.isin, 2) = issued.code
    where coalesce(labels.kind, '') <> 'offset'
)

select
    one.link,
    one.label_key,
    other.label_key as other_label_key,
    one.group_id,
    other.group_id as other_group_id,
    one.is_by_name,
    not one.is_by_name and one.ticker = other.ticker as same_ticker,
    one.spelled_name = other.spelled_name as same_name,
    case
        when {{ are_like_names('one.name', 'other.name') }} then true
        when
            one.name is not null and other.name is not null
            and not one.is_named_by_ticker and not other.is_named_by_ticker then false
    end as like_names,
    coalesce(one.group_isin <> other.group_isin, one.group_cusip <> other.group_cusip)
        as codes_differ,
    -- A row of securities may be there to correct the class that a reader inferred.
    one.kind <> other.kind
    and not (one.is_listed and other.from_publisher)
    and not (other.is_listed and one.from_publisher) as kinds_differ,
    -- A bond carries its issuer's ticker. Without its terms, the figures in its name tell it apart.
    (one.is_bond or other.is_bond) and coalesce(
        abs(one.coupon - other.coupon) > 1e-4 or one.maturity_date <> other.maturity_date,
        nullif(regexp_replace(one.name, '[^0-9]', '', 'g'), '')
        <> nullif(regexp_replace(other.name, '[^0-9]', '', 'g'), '')
    ) as terms_differ,
    one.market <> other.market or one.listing_country <> other.listing_country
    or one.exchange <> other.exchange or one.currency <> other.currency as markets_differ,
    one.likely_market <> other.likely_market as likely_markets_differ,
    -- Merck & Co and Merck KGaA, which some lists call just Merck, share a ticker and a first word.
    one.market <> other.market and one.name is not null and other.name is not null and coalesce(
        one.legal_form <> other.legal_form,
        coalesce(one.legal_form, other.legal_form) is not null and one.currency <> other.currency
    ) as legal_forms_differ,
    one.has_own_id and other.has_own_id as has_own_ids,
    one.has_given_id and other.has_given_id and one.security_id = other.security_id
        as same_given_id,
    one.is_listed or other.is_listed as is_with_row,
    one.from_publisher and other.from_publisher and not one.has_ticker and not other.has_ticker
        as has_publishers_ids
from sides as one
inner join sides as other on one.link = other.link and one.group_id <> other.group_id
where case
    when one.is_by_name
        then
            not (one.group_has_ticker and other.group_has_ticker)
            and (one.group_isin is null or other.group_isin is null)
    -- Two ids that are not tickers are compared as they are written.
    else one.has_ticker or other.has_ticker or one.security_id = other.security_id
end
