package org.evo4j.support;

/** Small contracts that the tests of several modules share. */
public final class Contracts {
    /** Posts, their {@code indexOnly} likes with a mood that the first index lacks, and visits whose entries cover their time. */
    public static final String LIKES = """
            {"post": {"type": "object", "additionalProperties": false, "documentsMutable": false, "canBeDeleted": false,
               "properties": {"text": {"type": "string", "position": 0}}},
             "like": {"type": "object", "indexOnly": true, "documentsMutable": false, "additionalProperties": false,
               "required": ["postId", "mood"],
               "properties": {"postId": {"type": "identifier", "position": 0, "refersTo": {"type": "permanentDocument", "documentType": "post"}},
                 "mood": {"type": "string", "maxLength": 9, "position": 1}},
               "indices": [{"name": "byPost", "properties": [{"postId": "asc"}], "countable": true},
                 {"name": "withMood", "properties": [{"mood": "asc"}, {"postId": "asc"}]}]},
             "visit": {"type": "object", "indexOnly": true, "documentsMutable": false, "additionalProperties": false,
               "required": ["room", "$createdAt"], "properties": {"room": {"type": "string", "maxLength": 9, "position": 0}},
               "indices": [{"name": "byRoom", "properties": [{"room": "asc"}]},
                 {"name": "byTime", "properties": [{"$ownerId": "asc"}, {"$createdAt": "asc"}], "terminal": "room"}]}}""";

    private Contracts() {}
}
