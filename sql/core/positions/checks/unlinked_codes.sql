-- Portfolios in which some stocks are identified only by ticker and others only by ISIN or CUSIP,
-- with no input to link the two kinds of code. Only portfolios that hold funds are checked.
-- grain: id, date
-- kind: check
-- needs: holdings

with by_code as (
    select
        positions.snapshot_key,
        sum(case when identities.has_number then 0 else abs(positions.weight) end) as ticker_weight,
        sum(case when identities.has_ticker then 0 else abs(positions.weight) end) as number_weight
    from {{ ref('look_through_positions') }} as positions
    inner join {{ ref('security_attributes') }} as securities
        on positions.attributes_key = securities.attributes_key
    inner join {{ ref('security_identities') }} as identities
        on securities.description_key = identities.description_key
    where
        positions.asset_class = 'stock' and positions.instrument = 'security'
        and identities.has_number <> identities.has_ticker and not identities.has_name
        and positions.snapshot_key in (
            select holders.snapshot_key from {{ ref('held_snapshots') }} as holders
        )
    group by positions.snapshot_key
)

select
    {{ issue(
        'warning', 'holdings', 'unlinked_codes', 'snapshots.portfolio_id', 'snapshots.date'
    ) }},
    {{ say(
        '{} on {}: {} is in stocks known only by ticker, and {} only by ISIN or CUSIP. A company '
        'in both groups is listed twice, so its weight is understated. Give both codes in '
        'securities.',
        'snapshots.portfolio_id', 'snapshots.date', percent('by_code.ticker_weight'),
        percent('by_code.number_weight')
    ) }} as message
from by_code
inner join {{ ref('snapshots') }} as snapshots on by_code.snapshot_key = snapshots.snapshot_key
where least(by_code.ticker_weight, by_code.number_weight) >= 0.01
