-- The filed returns that differ from the returns of the fund's other share classes, which hold the
-- same portfolio and should differ only by their fees. A class is compared with the median class of
-- its filing. The class's three months are suspect if they are a hundredth or a hundred times the
-- median's, or the median's in reverse order; and a single month is suspect if it differs from the
-- median by more than two percentage points plus a quarter of the median's size. An error is
-- confirmed if most classes agree with the median. Where there are only two classes, they are
-- compared with each other, and an error is confirmed only in a gain of over 50% that is twenty
-- times the other's.
-- grain: filing_key, line, month_place

{% set months = [1, 2, 3] %}

with uneven as (
    select filing_key from {{ ref('filed_classes') }}
    where fund_id is not null
    group by filing_key
    having
        max(return_1) - min(return_1) > 0.003 or max(return_2) - min(return_2) > 0.003
        or max(return_3) - min(return_3) > 0.003
),

returns as (
    {% for month in months %}
    select
        classes.filing_key,
        classes.line,
        {{ month }} as month_place,
        classes.return_{{ month }} as own,
        classes.return_{{ 4 - month }} as reversed
    from {{ ref('filed_classes') }} as classes
    inner join uneven on classes.filing_key = uneven.filing_key
    where
        classes.fund_id is not null and {{ is_possible_month('classes.return_' ~ month) }}
        -- Three zeros indicate a class that is not open, and have a separate warning.
        and not coalesce(
            classes.return_1 = 0 and classes.return_2 = 0 and classes.return_3 = 0, false
        )
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

medians as (
    select
        filing_key,
        month_place,
        count(*) as classes,
        sum(own) as total,
        median(own) as middle
    from returns
    group by filing_key, month_place
    having count(*) > 1
),

compared as (
    select
        returns.*,
        medians.classes,
        case when medians.classes = 2 then medians.total - returns.own else medians.middle end
            as siblings
    from returns
    inner join medians
        on returns.filing_key = medians.filing_key and returns.month_place = medians.month_place
),

judged as (
    select
        compared.*,
        case
            when count(*) over same_class < 2 or max(abs(own - siblings)) over same_class <= 0.003
                then null
            {% for factor, words in [('100', 'a hundredth of'), ('0.01', 'a hundred times')] %}
            when
                5 * sum(abs({{ factor }} * own - siblings)) over same_class
                < sum(abs(siblings)) over same_class
                then '{{ words }}'
            {% endfor %}
            when
                month_place <> 2 and count(reversed) over same_class = 3
                and 4 * sum(abs(reversed - siblings)) over same_class
                < sum(abs(own - siblings)) over same_class
                then 'reversed'
        end as pattern,
        2 * count(*) filter (where abs(own - siblings) <= 0.01) over same_month > classes
            as most_agree
    from compared
    window
        same_class as (partition by filing_key, line),
        same_month as (partition by filing_key, month_place)
)

select
    filing_key,
    line,
    month_place,
    siblings,
    pattern,
    (most_agree and classes > 2) or own > greatest(0.5, 20 * abs(siblings)) as is_settled
from judged
where pattern is not null or abs(own - siblings) > 0.02 + 0.25 * abs(siblings)
