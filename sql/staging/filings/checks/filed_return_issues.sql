-- Returns in N-PORT filings that were not used, or that the fund's other share classes contradict.
-- A month that the user has corrected needs no warning.
-- grain: code, id, date, message
-- kind: input check

with corrected as (
    select
        months.fund_id,
        months.month_number
    from {{ source('returns') }} as own
    inner join {{ ref('filed_months') }} as months
        on own.id = months.fund_id and {{ month_of('own.date') }} = months.month_number
    where not own.from_publisher
    group by months.fund_id, months.month_number
),

flagged as (
    select
        months.*,
        filings.place as filing,
        months.place is null as is_left_out,
        count(*) over alike as alike_months,
        row_number() over (
            partition by months.fund_id, months.place is null
            order by
                abs(months.total_return - coalesce(months.siblings, 0)) desc,
                months.month_number asc, months.filing_key asc
        ) as size_rank
    from {{ ref('filed_months') }} as months
    inner join {{ ref('received_filings') }} as filings on months.filing_key = filings.filing_key
    left join corrected
        on months.fund_id = corrected.fund_id and months.month_number = corrected.month_number
    where
        (months.place is null or (months.place = 1 and months.siblings is not null))
        and corrected.fund_id is null
    window alike as (partition by months.fund_id, months.place is null)
)

select
    {{ issue(
        'warning', 'returns', 'class_without_id', 'portfolio_id', month_end('month_number')
    ) }},
    {{ say(
        '{}: share class {} of {} has no classId, so its returns are left out. '
        'Give them in a returns table.',
        'place', 'class_number', 'classes'
    ) }} as message
from {{ ref('filed_classes') }}
where fund_id is null
union all
select
    {{ issue('info', 'returns', 'returns_corrected', only_id('fund_id')) }},
    {{ say(
        'Your returns replace or remove {} filed month(s) of {} share class(es), such as {}.',
        'count(*)', 'count(distinct fund_id)', 'min(fund_id)'
    ) }} as message
from corrected
having count(*) > 0
union all
select
    'warning' as severity,
    'returns' as input_table,
    fund_id as id,
    {{ month_end('month_number') }} as date,
    case when is_left_out then 'return_left_out' else 'classes_disagree' end as code,
    {{ say(
        '{}: the return of {} for {} is {}, ',
        'filing', 'fund_id', month_label('month_number'), percent('total_return')
    ) }} || case
        when siblings is null then 'which is impossible'
        else {{ say('but the other share classes of the fund have {}', percent('siblings')) }}
    end || case
        when pattern is null then ''
        when pattern = 'reversed' then ', and its three months are theirs in reverse order'
        else {{ say(', and its three months are {} theirs', 'pattern') }}
    end || case
        when is_left_out then ', so the return is left out. '
        else '. It is unclear which is right, so the return is used as filed. '
    end || case
        when alike_months > 1 then {{ say(
            'This share class has {} such months. ', 'alike_months'
        ) }}
        else ''
    end || 'Give the correct return in a returns table.' as message
from flagged
where size_rank = 1
union
select
    {{ issue(
        'warning', 'returns', 'return_replaced', 'used.fund_id', month_end('used.month_number')
    ) }},
    {{ say(
        '{} has two returns for {}. The return of {} in the later filing, {}, replaces {}.',
        'used.fund_id', month_label('used.month_number'), percent('used.total_return'),
        'filings.place', percent('unused.total_return')
    ) }} as message
from {{ ref('filed_months') }} as unused
inner join {{ ref('filed_months') }} as used
    on unused.fund_id = used.fund_id and unused.month_number = used.month_number
inner join {{ ref('received_filings') }} as filings on used.filing_key = filings.filing_key
where unused.place > 1 and used.place = 1 and abs(used.total_return - unused.total_return) > 5e-5
