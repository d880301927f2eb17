-- The identifiers of each label, standardized so that they can be compared. A label is one distinct
-- way in which the inputs identify a security (see security_labels). Codes and names lose their
-- letter case and punctuation, tickers lose their exchange suffix, and each country gets one name.
-- A derivative's own codes and ticker are often its underlying's, so only its id counts.
-- grain: label_key

with stated as (
    select
        labels.*,
        {% for code in ['isin', 'cusip'] %}
        case when instrument = 'security' then {{ bare_code(code) }} end as given_{{ code }},
        {% endfor %}
        case
            when instrument <> 'security' or upper(ticker) in ('N/A', 'N.A.', 'NONE') then null
            when ticker is not null then upper(ticker)
            -- Our own results distinguish securities that share a ticker in this way, and may be
            -- read back as holdings.
            when security_id = split_part(security_id, ' (', 1) || ' (' || name || ')'
                then upper(split_part(security_id, ' (', 1))
        end as written_ticker,
        -- A column headed Security is read as the id, although it may hold names.
        coalesce(name, case when ticker is null and security_id like '% %' then security_id end)
            as any_name,
        case when instrument = 'security' then asset_class else instrument end as kind,
        coalesce(asset_class in ('bond', 'convertible'), false) as is_bond
    from {{ ref('security_labels') }} as labels
),

coded as (
    select
        stated.*,
        case
            when regexp_matches(given_isin, '^[A-Z]{2}[A-Z0-9]*[0-9]$') then given_isin
            when regexp_matches(upper(security_id), '^[A-Z]{2}[A-Z0-9]{9}[0-9]$')
                then upper(security_id)
        end as any_isin,
        {{ plain_words('any_name') }} as spelled_name,
        -- BRK.B, BRK/B and "BRK B US Equity" become words, of which the last may be an exchange.
        regexp_replace(
            trim(translate(coalesce(written_ticker, upper(security_id)), './-_:', '     ')),
            ' +EQUITY$', ''
        ) as ticker_words
    from stated
),

cleaned as (
    select
        coded.*,
        case when {{ is_code('substring(any_isin, 3)') }} or length(any_isin) < 5 then any_isin end
            as true_isin,
        case
            when length(given_cusip) = 9 and {{ is_code('given_cusip') }} then given_cusip
            when instrument <> 'security' and security_id = cusip and {{ is_code('cusip') }}
                then upper(cusip)
            else {{ cusip_within('any_isin') }}
        end as any_cusip,
        case when ticker_words like '% %' then regexp_replace(ticker_words, '^.* ', '') end
            as last_word
    from coded
)

select
    cleaned.label_key,
    cleaned.security_id,
    cleaned.is_listed,
    cleaned.from_publisher,
    cleaned.has_given_id,
    cleaned.only_in,
    -- An id that only repeats the line's ticker is as ambiguous as that ticker.
    cleaned.is_listed or (
        cleaned.has_given_id
        and coalesce(upper(cleaned.security_id) <> cleaned.written_ticker, true)
        and (cleaned.ticker is not null or cleaned.written_ticker is null)
    ) as has_own_id,
    cleaned.true_isin as isin,
    case when {{ is_code('cleaned.any_cusip') }} then cleaned.any_cusip end as cusip,
    {{ bare_code('cleaned.written_ticker') }} is not null as has_ticker,
    -- Failing a ticker, an id that is no other code and no name may be one.
    case
        when {{ bare_code('cleaned.written_ticker') }} is not null then cleaned.written_ticker
        when
            cleaned.written_ticker is null and cleaned.security_id not in (
                coalesce(cleaned.name, ''), coalesce(cleaned.isin, ''), coalesce(cleaned.cusip, ''),
                coalesce(cleaned.any_isin, '')
            )
            then upper(cleaned.security_id)
    end as ticker,
    {{ bare_code('cleaned.ticker_words') }} as whole_ticker,
    -- Hong Kong's numbers are written with and without leading zeros.
    case
        when suffixes.suffix = 'HK' then ltrim(split_part(cleaned.ticker_words, ' ', 1), '0')
        when suffixes.suffix is not null
            then {{ bare_code("regexp_replace(cleaned.ticker_words, ' [^ ]*$', '')") }}
    end as ticker_root,
    cleaned.spelled_name,
    {{ company_words('cleaned.spelled_name') }} as name,
    case
        {% for tradition in ['continental', 'english'] %}
        when regexp_matches(cleaned.spelled_name, ' ({{ legal_suffixes(tradition) }})( |$)')
            then '{{ tradition }}'
        {% endfor %}
    end as legal_form,
    cleaned.kind,
    cleaned.is_bond,
    cleaned.coupon,
    cleaned.maturity_date,
    coalesce(countries.country, lower(cleaned.country)) as country,
    listings.country as listing_country,
    {{ plain_words('cleaned.' ~ exchange_column()) if exchange_column() else blank('varchar') }}
        as exchange,
    replace(upper(cleaned.currency), 'GBX', 'GBP') as currency
from cleaned
left join {{ ref('country_spellings') }} as countries on lower(cleaned.country) = countries.spelling
left join {{ ref('exchange_suffixes') }} as suffixes on cleaned.last_word = suffixes.suffix
left join {{ ref('countries') }} as listings on suffixes.country_code = listings.code
