-- The price of each company's main stock, on the days for which the fails-to-deliver files give a
-- price.
-- grain: cik, date

select
    cusips.cik,
    fails.date,
    max(fails.price) as price
from {{ source('sec_fails') }} as fails
inner join {{ ref('company_cusips') }} as cusips
    on upper(fails.cusip) = cusips.cusip and fails.ticker = cusips.symbol
where cusips.is_main and cusips.names_agree and fails.price > 0 and fails.date is not null
group by cusips.cik, fails.date
