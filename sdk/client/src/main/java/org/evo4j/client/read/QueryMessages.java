package org.evo4j.client.read;

import com.google.protobuf.ByteString;
import java.util.List;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.codec.Cbor;
import org.evo4j.codec.Unsigned;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.index.QueryPlan;
import org.evo4j.proto.DocumentsRequest;
import org.evo4j.proto.FieldValue;
import org.evo4j.proto.OrderClause;
import org.evo4j.proto.WhereClause;
import org.evo4j.query.Condition;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.Operator;
import org.evo4j.query.Order;
import org.evo4j.value.Json;
import org.evo4j.value.Value;

/** A query as a getDocuments request: CBOR in version 0, typed clauses in version 1. */
final class QueryMessages {
    /** By their numbers on the wire. */
    private static final List<Operator> OPERATORS = List.of(
            Operator.EQUAL,
            Operator.GREATER,
            Operator.GREATER_OR_EQUAL,
            Operator.LESS,
            Operator.LESS_OR_EQUAL,
            Operator.BETWEEN,
            Operator.BETWEEN_EXCLUDE_BOUNDS,
            Operator.BETWEEN_EXCLUDE_LEFT,
            Operator.BETWEEN_EXCLUDE_RIGHT,
            Operator.IN,
            Operator.STARTS_WITH);

    private QueryMessages() {}

    static DocumentsRequest write(QueryPlan plan, ProtocolVersion protocol, boolean prove) {
        DocumentsRequest.Builder request = DocumentsRequest.newBuilder();
        return (protocol.hasTypedQueries()
                        ? request.setV1(writeV1(plan).setProve(prove))
                        : request.setV0(writeV0(plan).setProve(prove)))
                .build();
    }

    static DocumentQuery read(DocumentsRequest request, DataContract contract) {
        return request.hasV1() ? readV1(request.getV1(), contract) : readV0(request.getV0(), contract);
    }

    private static DocumentsRequest.V0.Builder writeV0(QueryPlan plan) {
        DocumentQuery query = plan.query();
        var v0 = DocumentsRequest.V0
                .newBuilder()
                .setContractId(Reads.wire(query.type().contract().id().bytes()))
                .setDocumentType(query.type().name())
                .setWhere(cbor(query.conditions().stream()
                        .map(each -> List.of(each.field(), each.operator().symbol(), each.operand()))
                        .toList()))
                .setOrderBy(cbor(plan.order().stream()
                        .map(each -> List.of(each.field(), each.ascending() ? "asc" : "desc"))
                        .toList()))
                .setLimit(plan.limit());
        return query.cursor()
                .map(cursor -> cursor.included()
                        ? v0.setStartAt(Reads.wire(cursor.id().bytes()))
                        : v0.setStartAfter(Reads.wire(cursor.id().bytes())))
                .orElse(v0);
    }

    private static DocumentsRequest.V1.Builder writeV1(QueryPlan plan) {
        DocumentQuery query = plan.query();
        var v1 = DocumentsRequest.V1
                .newBuilder()
                .setContractId(Reads.wire(query.type().contract().id().bytes()))
                .setDocumentType(query.type().name())
                .setLimit(plan.limit())
                .addSelects(DocumentsRequest.Select.getDefaultInstance());
        for (Condition condition : query.conditions()) {
            v1.addWhere(WhereClause.newBuilder()
                    .setField(condition.field())
                    .setOperatorValue(OPERATORS.indexOf(condition.operator()))
                    .setValue(fieldValue(condition.operand())));
        }
        for (Order order : plan.order()) {
            v1.addOrderBy(OrderClause.newBuilder().setField(order.field()).setAscending(order.ascending()));
        }
        return query.cursor()
                .map(cursor -> cursor.included()
                        ? v1.setStartAt(Reads.wire(cursor.id().bytes()))
                        : v1.setStartAfter(Reads.wire(cursor.id().bytes())))
                .orElse(v1);
    }

    private static DocumentQuery readV0(DocumentsRequest.V0 v0, DataContract contract) {
        DocumentQuery query = start(contract, v0.getContractId(), v0.getDocumentType(), v0.getLimit())
                .whereJson(fromCbor(v0.getWhere()))
                .orderByJson(fromCbor(v0.getOrderBy()));
        return v0.hasStartAt()
                ? query.startAt(id(v0.getStartAt()))
                : v0.hasStartAfter() ? query.startAfter(id(v0.getStartAfter())) : query;
    }

    private static DocumentQuery readV1(DocumentsRequest.V1 v1, DataContract contract) {
        if (v1.getOffset() != 0
                || v1.getSelectsList().stream().anyMatch(select -> select.getFunction() != 0)
                || !v1.getUnknownFields().asMap().isEmpty()) {
            throw new UpgradeRequiredException("a query with an offset, an aggregate or a join");
        }
        DocumentQuery query = start(contract, v1.getContractId(), v1.getDocumentType(), v1.getLimit());
        for (WhereClause clause : v1.getWhereList()) {
            int operator = clause.getOperatorValue();
            if (operator < 0 || operator >= OPERATORS.size()) {
                throw new UpgradeRequiredException("query operator " + operator);
            }
            query = query.whereJson(Value.of(
                    List.of(List.of(clause.getField(), OPERATORS.get(operator).symbol(), value(clause.getValue())))));
        }
        for (OrderClause order : v1.getOrderByList()) {
            query = order.getAscending() ? query.orderBy(order.getField()) : query.orderByDescending(order.getField());
        }
        return v1.hasStartAt()
                ? query.startAt(id(v1.getStartAt()))
                : v1.hasStartAfter() ? query.startAfter(id(v1.getStartAfter())) : query;
    }

    private static DocumentQuery start(DataContract contract, ByteString contractId, String type, int limit) {
        if (!contract.id().equals(id(contractId))) {
            throw new DecodeException("the request is for contract " + id(contractId) + ", not " + contract.id());
        }
        DocumentQuery query = DocumentQuery.of(type(contract, type));
        return limit == 0 ? query : query.limit(limit);
    }

    static DocumentType type(DataContract contract, String name) {
        if (!contract.documentSchemas().containsKey(name)) {
            throw new DecodeException(contract + " has no document type " + Json.printable(name));
        }
        return contract.documentType(name);
    }

    static Identifier id(ByteString bytes) {
        return Identifier.of(bytes.toByteArray());
    }

    private static ByteString cbor(List<?> rows) {
        return rows.isEmpty() ? ByteString.EMPTY : ByteString.copyFrom(Cbor.write(Value.of(rows)));
    }

    private static Value fromCbor(ByteString bytes) {
        Value value = bytes.isEmpty() ? new Value.Null() : Cbor.read(bytes.toByteArray());
        return value instanceof Value.Null ? new Value.Array(List.of()) : value;
    }

    private static FieldValue fieldValue(Value value) {
        FieldValue.Builder out = FieldValue.newBuilder();
        // By the field's type and not the value's sign, since nodes refuse two bounds of different kinds.
        if (value instanceof Value.Int integer && integer.type().signed()) {
            out.setSigned(integer.value().longValue());
        } else if (value instanceof Value.Int integer) {
            out.setUnsigned(integer.value().longValue());
        } else if (value instanceof Value.Text text) {
            out.setText(text.value());
        } else if (value instanceof Value.Id id) {
            out.setBinary(Reads.wire(id.value().bytes()));
        } else if (value instanceof Value.Binary binary) {
            out.setBinary(Reads.wire(binary.value()));
        } else if (value instanceof Value.Bool bool) {
            out.setFlag(bool.value());
        } else if (value instanceof Value.Real real) {
            out.setReal(real.value());
        } else if (value instanceof Value.Array array) {
            out.setList(FieldValue.Items.newBuilder()
                    .addAllValues(array.items().stream()
                            .map(QueryMessages::fieldValue)
                            .toList()));
        } else {
            out.setNothing(true);
        }
        return out.build();
    }

    private static Value value(FieldValue value) {
        return switch (value.getKindCase()) {
            case FLAG -> Value.of(value.getFlag());
            case SIGNED -> Value.of(value.getSigned());
            case UNSIGNED -> Value.of(Unsigned.of(value.getUnsigned()));
            case REAL -> Value.of(value.getReal());
            case TEXT -> Value.of(value.getText());
            case BINARY -> Value.of(value.getBinary().toByteArray());
            case LIST ->
                new Value.Array(value.getList().getValuesList().stream()
                        .map(QueryMessages::value)
                        .toList());
            case NOTHING, KIND_NOT_SET -> new Value.Null();
        };
    }
}
