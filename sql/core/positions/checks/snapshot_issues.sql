-- Problems with a portfolio's holdings as a whole: totals that are not positive or not 100%,
-- missing asset classes, held funds with distant holdings dates, and codes that several securities
-- share.
-- grain: code, id, date, message
-- kind: check
-- needs: holdings

select
    {{ issue('warning', 'holdings', 'total_not_positive', 'portfolio_id', 'date') }},
    {{ say(
        '{} on {} has a total market value of {}, so it has no weights and cannot be looked '
        'through. Add its cash and collateral.',
        'portfolio_id', 'date', 'total_fault'
    ) }} as message
from {{ ref('snapshots') }}
where total is null and missing_rate is null
union all
select
    {{ issue('warning', 'holdings', 'weights_incomplete', 'portfolio_id', 'date') }},
    {{ say(
        'The weights of {} on {} add up to {}. The difference from 100% counts as other assets.',
        'portfolio_id', 'date', percent('listed_total')
    ) }} as message
from {{ ref('snapshots') }}
where is_weighted and abs(1 - listed_total) > 0.005
union all
select
    {{ issue('warning', 'holdings', 'weights_unused', 'portfolio_id', 'date') }},
    {{ say(
        'The weights of {} on {} add up to {}, but they are not used: its weights are calculated '
        'from the market values listed. To use your weights, remove the market values.',
        'portfolio_id', 'date', percent('given_weight')
    ) }} as message
from {{ ref('snapshots') }}
where not is_weighted and not from_publisher and abs(1 - given_weight) > 0.03
union all
select
    {{ issue(
        'warning', 'holdings', 'assumed_stocks', 'snapshots.portfolio_id', 'min(snapshots.date)'
    ) }},
    {{ say(
        'No line of {} has an asset class, so its ordinary securities count as stocks. Add an '
        'asset_class column if they are not all stocks.', 'snapshots.portfolio_id'
    ) }} as message
from {{ ref('unclassed_snapshots') }} as unclassed
inner join {{ ref('snapshots') }} as snapshots on unclassed.snapshot_key = snapshots.snapshot_key
group by snapshots.portfolio_id
union all
select distinct
    {{ issue(
        'warning', 'holdings', 'distant_look_through', 'holder.portfolio_id', 'holder.date'
    ) }},
    {{ say(
        '{} on {} is looked through to the holdings of {} on {}. Add holdings of the held fund '
        'for a closer date.',
        'holder.portfolio_id', 'holder.date', 'held.portfolio_id', 'held.date'
    ) }} as message
from {{ ref('look_through_shares') }} as shares
inner join {{ ref('snapshots') }} as holder on shares.snapshot_key = holder.snapshot_key
inner join {{ ref('snapshots') }} as held on shares.held_snapshot_key = held.snapshot_key
where abs({{ days('held.date', 'holder.date') }}) > 366
union all
select
    {{ issue('warning', 'securities', 'shared_code', 'alias') }},
    {{ say(
        'Several securities have the code {}, so that code alone cannot identify a security. Tell '
        'them apart by id or ISIN.', 'alias'
    ) }} as message
from {{ ref('security_aliases') }}
where security_id is null
