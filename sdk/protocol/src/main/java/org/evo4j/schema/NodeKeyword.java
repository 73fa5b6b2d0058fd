package org.evo4j.schema;

import com.networknt.schema.ExecutionContext;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaContext;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.keyword.AbstractKeywordValidator;
import com.networknt.schema.keyword.Keyword;
import com.networknt.schema.keyword.KeywordValidator;
import com.networknt.schema.path.NodePath;
import java.util.List;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/** Lets the validator library apply one of the {@link ValueRules}, under a name that no standard keyword has. */
record NodeKeyword(String keyword, Function<JsonNode, ValueRules.Rule> compiler) implements Keyword {
    static List<NodeKeyword> all() {
        return ValueRules.BY_KEYWORD.entrySet().stream()
                .map(rule -> new NodeKeyword(rule.getKey(), rule.getValue()))
                .toList();
    }

    static String nameOf(String keyword) {
        return "node:" + keyword;
    }

    @Override
    public String getValue() {
        return nameOf(keyword);
    }

    @Override
    public KeywordValidator newValidator(
            SchemaLocation location, JsonNode argument, Schema parent, SchemaContext context) {
        ValueRules.Rule rule = compiler.apply(argument);
        return new AbstractKeywordValidator(this, argument, location) {
            @Override
            public void validate(ExecutionContext execution, JsonNode value, JsonNode root, NodePath path) {
                rule.problem(value)
                        .ifPresent(problem -> execution.addError(com.networknt.schema.Error.builder()
                                .keyword(keyword())
                                .instanceLocation(path)
                                .messageSupplier(() -> problem)
                                .build()));
            }
        };
    }
}
