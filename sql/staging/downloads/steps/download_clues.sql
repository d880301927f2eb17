-- The lines of the downloads, each with what its type, its heading and its name say of it.
-- grain: source_key, source_row

{% set months = 'jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec' %}
{% set balances = var('holding_words').cash_balance %}

with lines as (
    select
        *,
        lower(coalesce(name, ticker, security_id, '')) as wording
    from {{ source('download_lines') }}
    where heading is null
)

select
    lines.*,
    coalesce(lines.asset_class, kinds.asset_class) as stated_class,
    coalesce(lines.instrument, kinds.instrument, types.instrument) as stated_instrument,
    kinds.label is not null as is_kind_known,
    sections.heading as section,
    sections.asset_class as section_class,
    sections.instrument as section_instrument,
    coalesce(kinds.has_funds, sections.has_funds, false) as is_among_funds,
    {{ is_named_as_fund('lines.wording') }} as is_named_as_fund,
    {{ is_named_as('lines.wording', 'money_fund') }}
    or {{ is_named_as('lines.wording', 'cash_item') }}
    or regexp_matches(lines.wording, '^({{ balances }}|[a-z]{3} cash|cash/.*)$')
    -- Custodians give cash a ticker or a CUSIP of their own.
    or coalesce(left(lines.ticker, 5) = 'CASH_', false)
    or coalesce(regexp_matches(lines.cusip, '^(X9|CASH[A-Z]{3}$)'), false) as is_named_as_cash,
    -- India gives its central and state governments the ISINs that have a digit after IN.
    (
        {{ is_named_as('lines.wording', 'government') }}
        or coalesce(regexp_matches(lines.isin, '^IN[0-9]'), false)
    )
    and regexp_matches(lines.wording, '[1-9][0-9.]* ?%| strip') as is_government_bond,
    {{ class_named_in('lines.wording') }} as underlying_class,
    case
        when {{ is_named_as('lines.wording', 'preferred_share') }} then 'preferred'
        when {{ is_named_as('lines.wording', 'warrant') }} then 'other'
        when
            {{ is_named_for_commodity('lines.wording') }}
            and {{ is_named_as('lines.wording', 'bullion') }} then 'other'
        when {{ is_named_as('lines.wording', 'margin') }} then 'cash'
        when lines.maturity_date is not null or lines.coupon <> 0 then 'bond'
        when {{ is_named_as('lines.wording', 'government_bond') }} then 'bond'
        -- A coupon, first or with a maturity: 7.10% Alder Power, or ALDER 4% 05/2031.
        when regexp_matches(lines.wording, '^[0-9]+[.][0-9]+ ?% |[0-9]% .*[0-9]{2}/[0-9]{2}')
            then 'bond'
    end as security_class,
    case
        -- A fund may be called Covered Call, so an option needs its strike, or must end as one.
        when regexp_matches(lines.wording, '[$][0-9.,]+ (call|put)( |$)|^(call|put) .*[$][0-9]')
            then 'option'
        when regexp_matches(lines.wording, ' ({{ var('holding_words').option }})$') then 'option'
        when lines.coupon <> 0 then null
        when {{ is_named_as('lines.wording', 'swap') }} then 'swap'
        -- Companies are called Future and Forward too. A contract's ticker has a month and a year.
        when regexp_matches(lines.ticker, '^([^0-9]+|[0-9]+)( [A-Z]{2})?$') then null
        when
            regexp_matches(lines.wording, ' ({{ var('holding_words').company }})[.]?$')
            and not regexp_matches(lines.wording, ' - |/') then null
        when {{ is_named_as('lines.wording', 'forward') }} then 'forward'
        when {{ is_named_as('lines.wording', 'future') }} then 'future'
        when regexp_matches(lines.wording, ' ({{ months }}) ?[0-9]{2}$') then 'future'
    end as named_instrument
from lines
left join {{ ref('download_labels') }} as kinds on lines.kind = kinds.label
left join {{ ref('download_labels') }} as types on lines.type = types.label
left join {{ ref('download_sections') }} as sections
    on lines.source_key = sections.source_key and lines.source_row = sections.source_row
