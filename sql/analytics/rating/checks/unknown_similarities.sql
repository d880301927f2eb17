-- Category changes for which the similarity of the two categories is unknown, where that affects
-- the weights of an overall rating.
-- grain: id, message
-- kind: check
-- needs: category_history

select distinct
    {{ issue('info', 'category_similarity', 'similarity_unknown', 'funds.fund_id') }},
    {{ say(
        '{} was in {} and is rated in {}. The similarity of the two categories is taken as 0, '
        "which affects the weights in the fund's overall rating. If the categories are alike, "
        'list the pair in category_similarity.',
        'funds.fund_id', 'past.past_category', 'past.present_category'
    ) }} as message
from {{ ref('past_categories') }} as past
inner join {{ ref('overall_weights') }} as overall
    on past.fund_key = overall.fund_key and past.as_of_month = overall.as_of_month
inner join {{ ref('funds') }} as funds on past.fund_key = funds.fund_key
where
    past.similarity is null and overall.stars_5y is not null
    and past.as_of_month - past.to_month < case when overall.stars_10y is null then 60 else 120 end
