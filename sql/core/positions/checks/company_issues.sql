-- How many of the stocks held were found in the SEC's files, which of them have no market cap, and
-- which have one from a share count that is as old as a 10-K that no longer counts.
-- grain: code, id, date, message
-- kind: check
-- needs: sec_facts

with flagged as (
    select
        doubt,
        date,
        issuer,
        shares_filed_on,
        count(*) over (partition by doubt) as cases
    from {{ ref('company_caps') }}
    where
        cik in (select held.cik from {{ ref('held_companies') }} as held)
        and market_cap is not null
        and (doubt is not null or not {{ is_recent('shares_filed_on', 'date') }})
    qualify
        row_number() over (
            partition by doubt order by coalesce(held_value, 0) desc, cik asc, date desc
        ) = 1
),

stocks as (
    select
        abs(positions.weight) as weight,
        companies.cik,
        securities.sector,
        securities.market_cap
    from {{ ref('reported_positions') }} as positions
    inner join {{ ref('security_attributes') }} as securities
        on positions.attributes_key = securities.attributes_key
    inner join {{ ref('security_identities') }} as identities
        on securities.description_key = identities.description_key
    left join {{ ref('held_companies') }} as companies
        on identities.identity_key = companies.identity_key
    where
        positions.asset_class = 'stock' and positions.instrument = 'security'
        and positions.held_portfolio_id is null
        and coalesce(securities.country, 'United States') = 'United States'
)

select
    {{ issue('warning', 'securities', 'no_market_cap') }},
    {{ say(
        '{} has no market cap on {}: {}. This affects {} company-date pair(s), and this pair has '
        'the largest value held. To correct a company, give its market_cap in securities.',
        'issuer', 'date', 'doubt', 'cases'
    ) }} as message
from flagged
where doubt is not null
union all
select
    {{ issue('warning', 'securities', 'old_statements') }},
    {{ say(
        'The market cap of {} on {} uses a share count that was filed on {}, so the cap and its '
        'ratios may be out of date. This affects {} company-date pair(s). Add the financial '
        'statement zips of later quarters.', 'issuer', 'date', 'shares_filed_on', 'cases'
    ) }} as message
from flagged
where doubt is null
union all
select
    {{ issue('info', 'securities', 'companies_found') }},
    {{ say(
        'Of the weight in US stocks, {} was found among the companies in the SEC files, '
        '{} has a sector and {} has a market cap.',
        percent('sum(case when cik is null then 0 else weight end) / sum(weight)'),
        percent('sum(case when sector is null then 0 else weight end) / sum(weight)'),
        percent('sum(case when market_cap is null then 0 else weight end) / sum(weight)')
    ) }} as message
from stocks
having sum(weight) > 0
union all
select
    {{ issue('warning', 'securities', 'figures_left_out') }},
    {{ say(
        '{} figure(s) in the financial statements cannot be read, and are left out. For example, '
        '{}.',
        'count(*)', 'min(fault)'
    ) }} as message
from {{ source('sec_facts') }}
where fault is not null
having count(*) > 0
