package org.evo4j.kind.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Map;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.Hashes;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.dpns.Dpns;
import org.evo4j.name.Name;
import org.evo4j.query.DocumentQuery;
import org.evo4j.query.Operator;
import org.evo4j.write.NameRequest;

/** The two documents that register a name, in the form that a version of the name service's contract asks for. */
record NameDocuments(DataContract dpns, NameRequest.Register request, Identifier ownerId) {
    static final String PREORDER = "preorder";
    static final String SALTED_HASH = "saltedDomainHash";
    private static final String NAME_HASH = "nameHash";

    /** Up to protocol 14 a salt hides the name. Later a preorder is its owner's alone, and the domain uses it up. */
    static boolean isSalted(DataContract dpns) {
        return dpns.documentType(PREORDER).property(SALTED_HASH).isPresent();
    }

    Document preorder() {
        return dpns.documentType(PREORDER)
                .newDocument(
                        ownerId,
                        isSalted(dpns)
                                ? Map.of(SALTED_HASH, hash(request.salt()))
                                : Map.of(NAME_HASH, hash(Bytes.EMPTY), "ownerNameHash", hash(ownerId.bytes())));
    }

    /** Finds the preorder by its unique index. */
    DocumentQuery preorderQuery() {
        DocumentQuery all = DocumentQuery.of(dpns.documentType(PREORDER));
        return isSalted(dpns)
                ? all.where(SALTED_HASH, Operator.EQUAL, hash(request.salt()))
                : all.where("$ownerId", Operator.EQUAL, ownerId).where(NAME_HASH, Operator.EQUAL, hash(Bytes.EMPTY));
    }

    Document domain() {
        Map<String, Object> properties = new HashMap<>(Map.of(
                "label", request.name().label(),
                "normalizedLabel", request.name().normalizedLabel(),
                "parentDomainName", Name.PARENT,
                "normalizedParentDomainName", Name.PARENT,
                "records", Map.of("identity", ownerId),
                "subdomainRules", Map.of("allowSubdomains", false)));
        if (isSalted(dpns)) {
            properties.put("preorderSalt", request.salt());
        }
        return dpns.documentType(Dpns.DOMAIN).newDocument(ownerId, properties);
    }

    private Bytes hash(Bytes prefix) {
        String name = request.name().normalizedLabel() + "." + Name.PARENT;
        return Bytes.of(Hashes.doubleSha256(prefix.toArray(), name.getBytes(UTF_8)));
    }
}
