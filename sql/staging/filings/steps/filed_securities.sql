-- The holdings that are not derivatives, each with its asset class and, for a stake in a fund, that
-- fund. Funds of every kind are filed as equity, so a held fund's asset class is known only if its
-- name shows it to be a money market fund.
-- grain: filing_key, line
-- kind: view

{% set wording %}concat_ws(' ', lines.issuer, lines.title){% endset %}
{% set remarks %}replace(concat_ws(' ', lines.asset_remark, lines.issuer_remark), '-', ' ')
{%- endset %}

with marked as (
    select
        lines.*,
        case
            when lines.asset_kind not in ('EC', 'OTHER') then false
            when lines.issuer_kind in ('RF', 'PF') then true
            when {{ is_named_as_fund(wording) }} then true
            when lines.asset_kind = 'EC' and lines.issuer_kind = 'CORP' then false
            -- It is not filed as a company, so a plainer word is enough.
            else
                {{ is_named_as(wording, 'fund_or_company') }}
                or {{ is_named_as(remarks, 'label.fund') }}
        end as is_fund
    from {{ ref('standing_lines') }} as lines
    where lines.derivative is null
)

select
    lines.*,
    case
        when {{ is_reverse_repo('lines') }} then 'cash'
        when lines.is_fund then case when {{ is_named_as(wording, 'money_fund') }} then 'cash' end
        when lines.issuer_kind = 'UST' and {{ mentions(wording, 't?bills?') }} then 'cash'
        when lines.asset_kind = 'DBT' and lines.is_convertible then 'convertible'
        else {{ filed_class('lines.asset_kind') }}
    end as asset_class,
    case
        when lines.asset_kind = 'ABS-MBS' then 'Mortgage-backed'
        when lines.asset_kind in ('ABS-CBDO', 'ABS-O') then 'Asset-backed'
        when lines.asset_kind = 'LON' then 'Loan'
        when lines.issuer_kind = 'UST' then 'Treasury'
        when lines.issuer_kind in ('USGA', 'USGSE') then 'Agency'
        when lines.issuer_kind = 'MUN' then 'Municipal'
        when lines.issuer_kind = 'NUSS' then 'Foreign government'
        when lines.issuer_kind = 'CORP' then 'Corporate'
    end as bond_sector,
    -- A fund's bonds and preferred shares carry its LEI too, and so may its own subsidiary.
    case
        when lines.asset_kind in ('EC', 'OTHER', 'STIV') or (
            lines.asset_kind = 'DBT' and lines.issuer_kind = 'RF' and lines.units = 'NS'
        ) then nullif(coalesce(by_ticker.portfolio_id, by_lei.portfolio_id), reports.portfolio_id)
    end as held_portfolio_id
from marked as lines
inner join {{ ref('filed_reports') }} as reports on lines.report_key = reports.report_key
left join {{ ref('filed_fund_codes') }} as by_lei on lines.lei = by_lei.code
-- A company abroad may have the ticker of a US fund.
left join {{ ref('filed_fund_codes') }} as by_ticker
    on case
        when lines.is_fund and coalesce(lines.isin, 'US') like 'US%' then upper(lines.ticker)
    end = by_ticker.code
