package org.evo4j.client.read;

import static java.util.Map.entry;
import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.codec.Cbor;
import org.evo4j.codec.Unsigned;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.index.EntryPlan;
import org.evo4j.index.QueryPlan;
import org.evo4j.index.TotalPlan;
import org.evo4j.index.TotalQuery;
import org.evo4j.index.TotalQuery.Measure;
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
    private static final Map<Integer, Operator> OPERATORS = Map.ofEntries(
            entry(0, Operator.EQUAL),
            entry(1, Operator.GREATER),
            entry(2, Operator.GREATER_OR_EQUAL),
            entry(3, Operator.LESS),
            entry(4, Operator.LESS_OR_EQUAL),
            entry(5, Operator.BETWEEN),
            entry(6, Operator.BETWEEN_EXCLUDE_BOUNDS),
            entry(7, Operator.BETWEEN_EXCLUDE_LEFT),
            entry(8, Operator.BETWEEN_EXCLUDE_RIGHT),
            entry(9, Operator.IN),
            entry(10, Operator.STARTS_WITH),
            entry(13, Operator.CONTAINS),
            entry(14, Operator.CONTAINS_ANY));

    private static final Map<Operator, Integer> NUMBERS =
            OPERATORS.entrySet().stream().collect(Collectors.toUnmodifiableMap(Map.Entry::getValue, Map.Entry::getKey));

    /** By the numbers of their functions, from 1. */
    private static final List<Measure> MEASURES = List.of(Measure.COUNT, Measure.SUM, Measure.AVERAGE);

    private QueryMessages() {}

    static DocumentsRequest write(QueryPlan plan, ProtocolVersion protocol, boolean prove) {
        DocumentsRequest.Builder request = DocumentsRequest.newBuilder();
        return (protocol.hasTypedQueries()
                        ? request.setV1(ofDocuments(plan.query(), plan.order(), plan.limit())
                                .setProve(prove))
                        : request.setV0(writeV0(plan).setProve(prove)))
                .build();
    }

    static DocumentsRequest write(EntryPlan plan) {
        return DocumentsRequest.newBuilder()
                .setV1(ofDocuments(plan.query(), plan.order(), plan.limit()).setProve(true))
                .build();
    }

    static DocumentsRequest write(TotalPlan plan) {
        TotalQuery query = plan.query();
        var v1 = writeV1(query.documents(), plan.order())
                .addSelects(DocumentsRequest.Select.newBuilder()
                        .setFunction(MEASURES.indexOf(query.measure()) + 1)
                        .setField(query.property()));
        plan.groupBy().ifPresent(v1::addGroupBy);
        plan.limit().ifPresent(v1::setLimit);
        return DocumentsRequest.newBuilder().setV1(v1.setProve(true)).build();
    }

    /** The total that a request asks for, unless it asks for documents. */
    static Optional<TotalQuery> readTotal(DocumentsRequest request, DataContract contract) {
        DocumentsRequest.V1 v1 = request.getV1();
        if (!selectsTotal(v1)) {
            return Optional.empty();
        }
        DocumentsRequest.Select select = v1.getSelects(0);
        if (v1.getSelectsCount() > 1
                || select.getFunction() < 1
                || select.getFunction() > MEASURES.size()
                || v1.getGroupByCount() > 1) {
            throw new UpgradeRequiredException(
                    "a query for several totals, for another kind of total, or with groups of two fields");
        }
        return Optional.of(new TotalQuery(
                readV1(v1, contract),
                MEASURES.get(select.getFunction() - 1),
                select.getField(),
                v1.getGroupByList().stream().findFirst()));
    }

    private static boolean selectsTotal(DocumentsRequest.V1 v1) {
        return v1.getSelectsList().stream().anyMatch(select -> select.getFunction() != 0);
    }

    static DocumentQuery read(DocumentsRequest request, DataContract contract) {
        if (selectsTotal(request.getV1()) || request.getV1().getGroupByCount() > 0) {
            throw new DecodeException("the request asks for a total or for groups, and not for documents");
        }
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

    private static DocumentsRequest.V1.Builder ofDocuments(DocumentQuery query, List<Order> sorted, int limit) {
        return writeV1(query, sorted).setLimit(limit).addSelects(DocumentsRequest.Select.getDefaultInstance());
    }

    private static DocumentsRequest.V1.Builder writeV1(DocumentQuery query, List<Order> sorted) {
        var v1 = DocumentsRequest.V1
                .newBuilder()
                .setContractId(Reads.wire(query.type().contract().id().bytes()))
                .setDocumentType(query.type().name());
        for (Condition condition : query.conditions()) {
            v1.addWhere(WhereClause.newBuilder()
                    .setField(condition.field())
                    .setOperatorValue(requireNonNull(NUMBERS.get(condition.operator())))
                    .setValue(fieldValue(condition.operand())));
        }
        for (Order order : sorted) {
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
        if (v1.getOffset() != 0 || !v1.getUnknownFields().asMap().isEmpty()) {
            throw new UpgradeRequiredException("a query with an offset, a having clause or a join");
        }
        DocumentQuery query = start(contract, v1.getContractId(), v1.getDocumentType(), v1.getLimit());
        for (WhereClause clause : v1.getWhereList()) {
            Operator operator = OPERATORS.get(clause.getOperatorValue());
            if (operator == null) {
                throw new UpgradeRequiredException("query operator " + clause.getOperatorValue());
            }
            query = query.whereJson(
                    Value.of(List.of(List.of(clause.getField(), operator.symbol(), value(clause.getValue())))));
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
