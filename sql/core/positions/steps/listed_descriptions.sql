-- Each holding description with its row in the securities table, and its underlying's row. The row
-- is found by id, ISIN, CUSIP or ticker as written, or else it is the one row that was matched as
-- the same security. A ticker never finds a row that is known to be another security, even where
-- the ticker serves as the line's id. A stock with no row of the user's takes the row of its
-- company in the SEC's files.
-- grain: description_key

with listed_rows as (
    select distinct
        labels.security_id,
        identities.group_id,
        identities.identity_key
    from {{ ref('security_labels') }} as labels
    inner join {{ ref('label_identities') }} as identities
        on labels.label_key = identities.label_key
    where labels.is_listed
),

only_rows as (
    select
        identity_key,
        min(security_id) as security_id
    from listed_rows
    group by identity_key
    having count(*) = 1
),

from_sec as (
    select
        companies.identity_key,
        coalesce(min(listed.security_id), 'CIK ' || companies.cik) as security_id
    from {{ ref('held_companies') }} as companies
    left join {{ ref('listed_companies') }} as listed on companies.cik = listed.cik
    group by companies.identity_key, companies.cik
),

compared as (
    select
        descriptions.*,
        identities.label_key,
        identities.identity_key,
        namesake.security_id as namesake_id,
        namesake_row.group_id = identities.group_id as shares_code,
        -- Two securities of one list have this ticker, so it identifies neither by itself.
        (descriptions.security_id <> descriptions.given_id or not coalesce(matches.is_match, true))
        and coalesce(namesake_row.identity_key <> identities.identity_key, true)
            as is_ticker_of_another
    from {{ ref('security_descriptions') }} as descriptions
    inner join {{ ref('security_identities') }} as identities
        on descriptions.description_key = identities.description_key
    left join {{ ref('security_aliases') }} as namesake on descriptions.ticker = namesake.alias
    left join listed_rows as namesake_row on namesake.security_id = namesake_row.security_id
    left join {{ ref('group_matches') }} as matches
        on
            identities.group_id = matches.group_id
            and namesake_row.group_id = matches.other_group_id
),

vetted as (
    select
        compared.*,
        case when not is_ticker_of_another then ticker end as own_ticker,
        case
            when not is_ticker_of_another or coalesce(ticker <> security_id, true) then security_id
        end as own_id
    from compared
),

found as (
    select
        vetted.*,
        coalesce(
            by_own_id.security_id, by_isin.security_id, by_cusip.security_id,
            case when not vetted.is_ticker_of_another then vetted.namesake_id end,
            case
                when vetted.instrument = 'security'
                    then coalesce(only_rows.security_id, from_sec.security_id)
            end
        ) as listed_id,
        vetted.own_ticker is not null and vetted.namesake_id is not null and not vetted.shares_code
        and coalesce(by_isin.security_id, by_cusip.security_id) is null
        and (by_own_id.security_id is null or vetted.ticker = vetted.security_id) as is_by_ticker
    from vetted
    left join {{ ref('security_aliases') }} as by_own_id on vetted.own_id = by_own_id.alias
    {% for code in ['isin', 'cusip'] %}
    left join {{ ref('security_aliases') }} as by_{{ code }}
        on vetted.{{ code }} = by_{{ code }}.alias and {{ is_code('by_' ~ code ~ '.alias') }}
    {% endfor %}
    left join only_rows on vetted.identity_key = only_rows.identity_key
    left join from_sec on vetted.identity_key = from_sec.identity_key
),

-- A filing may name an underlying by CUSIP, and the same stock by ISIN where it is held outright.
held_outright as (
    select
        spellings.alias,
        spellings.description_key,
        spellings.listed_id
    from (
        {% for code in ['security_id', 'isin', 'cusip'] %}
        select
            {{ code }} as alias,
            {{ loop.index }} as priority,
            description_key,
            listed_id
        from found
        where instrument = 'security' and {{ code }} is not null
        {{ 'union all' if not loop.last }}
        {% endfor %}
    ) as spellings
    where spellings.alias in (select derivatives.underlying_id from found as derivatives)
    qualify
        row_number() over (
            partition by spellings.alias
            order by spellings.listed_id is null, spellings.priority, spellings.description_key
        ) = 1
)

select
    found.*,
    coalesce(by_underlying.security_id, held_outright.listed_id) as listed_underlying_id,
    held_outright.description_key as underlying_description_key
from found
left join {{ ref('security_aliases') }} as by_underlying
    on found.underlying_id = by_underlying.alias
left join held_outright on found.underlying_id = held_outright.alias
