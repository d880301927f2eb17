-- Parts of a mix that match nothing, each with the most similar name that exists.
-- grain: id, message
-- kind: input check

{{ unknown_id_issues(ref('unmatched_parts'), ref('known_parts'), ref('nearest_parts')) }}
