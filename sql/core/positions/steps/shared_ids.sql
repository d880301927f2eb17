-- New ids for lines that share a ticker or a name with another security in the same list. The
-- security's name is added to the id, or else whichever attribute tells the securities apart. A
-- stock keeps the ticker that its bonds carry too. An id that the user gave is never changed.
-- grain: portfolio_id, date, label_key

with labels as (
    select
        labels.label_key,
        labels.security_id,
        labels.asset_class,
        nullif(labels.name, labels.security_id) as name,
        coalesce(
            nullif(labels.isin, labels.security_id), nullif(labels.cusip, labels.security_id),
            cast(labels.maturity_date as varchar), labels.country, labels.asset_class, 'other'
        ) as detail,
        identities.identity_key
    from {{ ref('security_labels') }} as labels
    inner join {{ ref('label_identities') }} as identities
        on labels.label_key = identities.label_key
    where labels.instrument = 'security' and not labels.has_given_id
),

ambiguous as (
    select security_id from labels
    group by security_id
    having min(identity_key) <> max(identity_key)
),

lines as (
    select distinct
        lines.portfolio_id,
        lines.date,
        labels.*
    from {{ ref('labelled_lines') }} as lines
    inner join labels on lines.label_key = labels.label_key
    where lines.security_id in (select ambiguous.security_id from ambiguous)
),

securities as (
    select
        portfolio_id,
        date,
        security_id,
        identity_key,
        min(name) as name,
        min(detail) as detail,
        case when bool_or(asset_class = 'stock') then 1 else 0 end as stocks
    from lines
    group by portfolio_id, date, security_id, identity_key
),

namesakes as (
    select
        securities.*,
        count(*) over same_id > 1 and (stocks = 0 or sum(stocks) over same_id > 1) as is_renamed,
        case
            when
                name is not null
                and count(*) over (partition by portfolio_id, date, security_id, name) = 1
                then name
            else concat_ws(', ', name, detail)
        end as addition
    from securities
    window same_id as (partition by portfolio_id, date, security_id)
),

numbered as (
    select
        namesakes.*,
        row_number() over (
            partition by portfolio_id, date, security_id, addition order by identity_key
        ) as place
    from namesakes
    where is_renamed
)

select
    given.*,
    lines.portfolio_id,
    lines.date,
    concat(
        lines.security_id, ' (', numbered.addition,
        case when numbered.place > 1 then ', ' || cast(numbered.place as varchar) end, ')'
    ) as new_id
from lines
inner join {{ ref('security_labels') }} as given on lines.label_key = given.label_key
inner join numbered
    on
        lines.portfolio_id = numbered.portfolio_id and lines.date = numbered.date
        and lines.security_id = numbered.security_id and lines.identity_key = numbered.identity_key
