-- Every mix, with its rebalancing rule and fee. A mix rebalances monthly unless the portfolios
-- table says otherwise.
-- grain: mix_id

select
    ids.mix_id,
    coalesce(portfolios.name, funds.name, ids.mix_id) as name,
    coalesce(portfolios.rebalance, 'month') as rebalance,
    coalesce(portfolios.fee, 0) as fee,
    portfolios.benchmark_id
from (select distinct mix_id from {{ ref('mix_rows') }}) as ids
left join {{ ref('portfolios') }} as portfolios on ids.mix_id = portfolios.portfolio_id
left join {{ ref('listed_funds') }} as funds on ids.mix_id = funds.fund_id
