package org.evo4j.testkit;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Optional;
import org.evo4j.ProtocolVersion;
import org.evo4j.codec.Cbor;
import org.evo4j.codec.Unsigned;
import org.evo4j.contract.DataContract;
import org.evo4j.index.QueryPlan;
import org.evo4j.index.TotalQuery;
import org.evo4j.index.TotalQuery.Measure;
import org.evo4j.proto.DocumentsRequest;
import org.evo4j.proto.FieldValue;
import org.evo4j.proto.OrderClause;
import org.evo4j.proto.WhereClause;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.Operator;
import org.evo4j.query.Order;
import org.evo4j.value.Value;

/** A document query as a node reads it from either version of the request. */
record QueryRequest(DocumentQuery query, Optional<TotalQuery> total, boolean prove) {
    /** By the numbers of their functions, from 1. */
    private static final List<Measure> MEASURES = List.of(Measure.COUNT, Measure.SUM, Measure.AVERAGE);

    static QueryRequest read(DocumentsRequest request, Block view) {
        ProtocolVersion protocol = view.info.protocol();
        if (request.hasV1() && !protocol.hasTypedQueries()) {
            throw new IllegalArgumentException(
                    "could not decode the query: protocol " + protocol + " serves version 0 only");
        }
        DocumentQuery query = request.hasV1() ? typed(request.getV1(), view) : cbor(request.getV0(), view);
        return new QueryRequest(
                query,
                total(request.getV1(), query),
                request.getV0().getProve() || request.getV1().getProve());
    }

    /** A plan adds the order that a range needs, and a node does not. */
    void requireOrder(List<Order> needed) {
        if (!needed.equals(query.order())) {
            throw new IllegalArgumentException("missing order by for range: this query needs the order " + needed);
        }
    }

    private static Optional<TotalQuery> total(DocumentsRequest.V1 v1, DocumentQuery query) {
        DocumentsRequest.Select select =
                v1.getSelectsCount() == 0 ? DocumentsRequest.Select.getDefaultInstance() : v1.getSelects(0);
        int function = select.getFunction();
        if (function < 0
                || function > MEASURES.size()
                || v1.getSelectsCount() > 1
                || v1.getGroupByCount() > Math.min(1, function)) {
            throw new IllegalArgumentException(
                    "the simulated network serves documents, or one count, sum or average grouped by at most one field");
        }
        return function == 0
                ? Optional.empty()
                : Optional.of(new TotalQuery(
                        query,
                        MEASURES.get(function - 1),
                        select.getField(),
                        v1.getGroupByList().stream().findFirst()));
    }

    private static DocumentQuery cbor(DocumentsRequest.V0 v0, Block view) {
        DocumentQuery query = start(view, v0.getContractId(), v0.getDocumentType(), v0.getLimit())
                .whereJson(clauses(v0.getWhere()))
                .orderByJson(clauses(v0.getOrderBy()));
        return from(query, v0.getStartAt(), v0.getStartAfter());
    }

    private static DocumentQuery typed(DocumentsRequest.V1 v1, Block view) {
        if (v1.getOffset() != 0 || !v1.getUnknownFields().asMap().isEmpty()) {

            throw new IllegalArgumentException("the simulated network serves no offsets, having clauses or joins");
        }
        DocumentQuery query = start(view, v1.getContractId(), v1.getDocumentType(), v1.getLimit());
        for (WhereClause clause : v1.getWhereList()) {
            List<Object> parts = List.of(clause.getField(), operator(clause).symbol(), value(clause.getValue()));
            query = query.whereJson(Value.of(List.of(parts)));
        }
        for (OrderClause order : v1.getOrderByList()) {
            query = order.getAscending() ? query.orderBy(order.getField()) : query.orderByDescending(order.getField());
        }
        return from(query, v1.getStartAt(), v1.getStartAfter());
    }

    private static DocumentQuery start(Block view, ByteString contractId, String type, int limit) {
        if (limit < 0 || limit > QueryPlan.PAGE_SIZE) {
            throw new IllegalArgumentException(
                    "limit " + Integer.toUnsignedString(limit) + " is greater than max limit " + QueryPlan.PAGE_SIZE);
        }
        DataContract contract = view.state
                .contract(Reads.id(contractId))
                .orElseThrow(() -> new IllegalArgumentException("contract " + Reads.id(contractId) + " not found"));
        DocumentQuery query = DocumentQuery.of(contract.documentType(type));
        return limit == 0 ? query : query.limit(limit);
    }

    private static DocumentQuery from(DocumentQuery query, ByteString at, ByteString after) {
        if (!at.isEmpty()) {
            return query.startAt(Reads.id(at));
        }
        return after.isEmpty() ? query : query.startAfter(Reads.id(after));
    }

    private static Value clauses(ByteString cbor) {
        Value value = cbor.isEmpty() ? new Value.Null() : Cbor.read(cbor.toByteArray());
        return value instanceof Value.Null ? new Value.Array(List.of()) : value;
    }

    private static Operator operator(WhereClause clause) {
        return switch (clause.getOperator()) {
            case EQUAL -> Operator.EQUAL;
            case GREATER -> Operator.GREATER;
            case GREATER_OR_EQUAL -> Operator.GREATER_OR_EQUAL;
            case LESS -> Operator.LESS;
            case LESS_OR_EQUAL -> Operator.LESS_OR_EQUAL;
            case BETWEEN -> Operator.BETWEEN;
            case BETWEEN_WITHOUT_BOUNDS -> Operator.BETWEEN_EXCLUDE_BOUNDS;
            case BETWEEN_WITHOUT_LEFT -> Operator.BETWEEN_EXCLUDE_LEFT;
            case BETWEEN_WITHOUT_RIGHT -> Operator.BETWEEN_EXCLUDE_RIGHT;
            case IN -> Operator.IN;
            case STARTS_WITH -> Operator.STARTS_WITH;
            case CONTAINS -> Operator.CONTAINS;
            case CONTAINS_ANY -> Operator.CONTAINS_ANY;
            default ->
                throw new IllegalArgumentException(
                        "the simulated network does not serve operator " + clause.getOperatorValue());
        };
    }

    private static Value value(FieldValue value) {
        return Value.of(
                switch (value.getKindCase()) {
                    case FLAG -> value.getFlag();
                    case SIGNED -> value.getSigned();
                    case UNSIGNED -> Unsigned.of(value.getUnsigned());
                    case REAL -> value.getReal();
                    case TEXT -> value.getText();
                    case BINARY -> value.getBinary().toByteArray();
                    case LIST ->
                        value.getList().getValuesList().stream()
                                .map(QueryRequest::value)
                                .toList();
                    case NOTHING, KIND_NOT_SET -> null;
                });
    }
}
