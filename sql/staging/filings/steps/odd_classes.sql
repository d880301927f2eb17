-- The filed returns that differ from the returns of the fund's other share classes, which hold the
-- same portfolio and should differ only by their fees. A class is compared with the median class of
-- its filing. The class's three months are suspect if they are a hundredth or a hundred times the
-- median's, or the median's in reverse order; and a single month is suspect if it differs from the
-- median by more than two percentage points plus a quarter of the median's size, or by half a point
-- if it is zero or is off by a factor of a hundred. An error is confirmed if most classes agree
-- with the median. Where there are only two classes, they are compared with each other, and an
-- error is confirmed only in a gain of over 50% that is twenty times the other's. Filers write zero
-- for a month in which a class was not open, so a zero is evidence against other classes only if a
-- class with a return is close to it.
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

weighed as (
    select
        returns.*,
        case
            when
                own <> 0
                or min(abs(nullif(own, 0))) over (partition by filing_key, month_place) <= 0.003
                then own
        end as evidence
    from returns
),

medians as (
    select
        filing_key,
        month_place,
        count(evidence) as classes,
        sum(own) as total,
        coalesce(median(evidence), 0) as middle
    from weighed
    group by filing_key, month_place
    having count(*) > 1
),

compared as (
    select
        weighed.*,
        medians.classes,
        case
            when weighed.evidence is not null and medians.classes <= 2
                then medians.total - weighed.own
            else medians.middle
        end as siblings,
        abs(weighed.evidence - medians.middle) <= 0.01 as is_typical
    from weighed
    inner join medians
        on weighed.filing_key = medians.filing_key and weighed.month_place = medians.month_place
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
        2 * count(*) filter (where is_typical) over same_month > classes as most_agree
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
    (most_agree and classes > case when evidence is null then 1 else 2 end)
    or (siblings <> 0 and own > greatest(0.5, 20 * abs(siblings))) as is_settled
from judged
where
    pattern is not null or abs(own - siblings) > 0.02 + 0.25 * abs(siblings)
    or (evidence is null and abs(siblings) > 0.005)
    -- A return that is filed to two decimals of a percent may be off by half a point once scaled.
    or (
        abs(own - siblings) > 0.005 and own <> 0 and siblings <> 0
        and least(abs(100 * own - siblings), abs(100 * siblings - own))
        < 0.005 + 0.2 * abs(own - siblings)
    )
