package org.evo4j.outbox;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.evo4j.Identifier;
import org.evo4j.client.Author;
import org.evo4j.client.WriteOptions;
import org.evo4j.contract.DataContract;
import org.evo4j.contract.DocumentType;
import org.evo4j.document.Document;
import org.evo4j.write.ContractRequest;
import org.evo4j.write.DocumentRequest;
import org.evo4j.write.WriteRequest;

/** A seeded plan of writes of every kind, by two identities, on two contracts, and often with equal content. */
final class Workload {
    static final WriteOptions OPTIONS = WriteOptions.defaults().withMaxContestFund(30_000_000_000L);

    private static final String SECOND_CONTRACT = """
            {"memo": {"type": "object", "documentsMutable": true, "canBeDeleted": true, "additionalProperties": false,
                      "properties": {"message": {"type": "string", "maxLength": 40, "position": 0}}},
             "name": {"type": "object", "documentsMutable": false, "canBeDeleted": true, "additionalProperties": false,
                      "required": ["label"], "properties": {"label": {"type": "string", "maxLength": 20, "position": 0}},
                      "indices": [{"name": "label", "properties": [{"label": "asc"}], "unique": true,
                        "contested": {"fieldMatches": [{"field": "label", "regexPattern": "^[a-z]{3,5}$"}], "resolution": 0}}]}}""";

    final List<Job> jobs = new ArrayList<>();
    final DataContract second;
    private final World world;
    private final Random random;
    private final boolean oneProcess;
    private final boolean crashes;

    Workload(World world, Random random, List<Job.Route> routes, boolean oneProcess, boolean crashes) {
        this.crashes = crashes;
        this.oneProcess = oneProcess;
        this.world = world;
        this.random = random;
        this.second = world.devnet.publish(DataContract.fromJson(SECOND_CONTRACT));
        boolean crowded = random.nextInt(6) == 0 && routes.contains(Job.Route.OUTBOX);
        for (int i = 0, documents = 3 + random.nextInt(crowded ? 40 : 6); i < documents; i++) {
            Job.Route route = crowded && i > 8 ? Job.Route.OUTBOX : routes.get(random.nextInt(routes.size()));
            int author = random.nextInt(4) == 0 ? 1 : 0;
            switch (random.nextInt(16)) {
                case 0 -> contractCreate("publish-" + i, route, author);
                case 1 -> name("name-" + i, route, author, "ab" + (char) ('a' + i / 26) + (char) ('a' + i % 26));
                default ->
                    document(i, route, author, random.nextInt(3) == 0 ? second.documentType("memo") : world.notes);
            }
        }
        if (random.nextInt(4) == 0) {
            DataContract next = second.toBuilder().description("Updated").build();
            add("update", routes.get(random.nextInt(routes.size())), 0, new ContractRequest.Update(next));
        }
    }

    private void contractCreate(String key, Job.Route route, int author) {
        // Equal contracts under one nonce are one write, unless a process or its outbox knows that there were two.
        boolean toldApart = oneProcess && (route == Job.Route.OUTBOX || !crashes);
        DataContract contract = DataContract.fromJson(World.SCHEMAS).toBuilder()
                .description(toldApart ? "same" : key)
                .build();
        add(key, route, author, new ContractRequest.Create(contract));
    }

    private void name(String key, Job.Route route, int author, String label) {
        Document name =
                second.documentType("name").newDocument(world.author(author).id(), Map.of("label", label));
        add(key, route, author, new DocumentRequest.Create(name));
    }

    private void document(int number, Job.Route route, int creator, DocumentType type) {
        String key = "create-" + number;
        boolean contends = type.equals(world.notes) && random.nextInt(8) == 0;
        Map<String, Object> content = content(key, contends);
        int owner = creator;
        Job job = add(
                key,
                route,
                owner,
                new DocumentRequest.Create(type.newDocument(world.author(owner).id(), content)));
        job.mayFail = contends;
        for (int step = 0, steps = Math.max(0, random.nextInt(7) - 3); step < steps; step++) {
            String name = number + "-" + step;
            int roll = random.nextInt(type.equals(world.notes) ? 6 : 3);
            Identifier other = world.author(1 - owner).id();
            if (roll < 4) {
                boolean collides = roll == 3;
                Map<String, Object> edit = content("replace-" + name, collides);
                job = follow(
                        job,
                        "replace-" + name,
                        owner,
                        type,
                        stored -> new DocumentRequest.Replace(stored.edit(edit)),
                        target -> Write.replace(target, edit));
                job.mayFail |= collides;
            } else if (roll == 4) {
                job = follow(
                        job,
                        "transfer-" + name,
                        owner,
                        type,
                        stored -> new DocumentRequest.Transfer(stored, other),
                        target -> Write.transfer(target, other));
                owner = 1 - owner;
            } else {
                job = follow(
                        job,
                        "price-" + name,
                        owner,
                        type,
                        stored -> new DocumentRequest.SetPrice(stored, 9),
                        target -> Write.setPrice(target, 9));
                owner = 1 - owner;
                job = follow(
                        job,
                        "purchase-" + name,
                        owner,
                        type,
                        stored -> new DocumentRequest.Purchase(stored, 9),
                        target -> Write.purchase(target, 9));
            }
        }
        if (random.nextInt(4) == 0) {
            follow(job, "delete-" + number, owner, type, DocumentRequest.Delete::new, Write::delete);
        }
    }

    private Map<String, Object> content(String key, boolean inSharedSlot) {
        String message = random.nextBoolean() ? "same" : key;
        return inSharedSlot ? Map.of("message", message, "slot", "shared") : Map.of("message", message);
    }

    private Job add(String key, Job.Route route, int author, WriteRequest request) {
        Author signer = world.author(author);
        Job job = new Job(
                key,
                route,
                signer,
                null,
                null,
                none -> request,
                () -> Write.of(request, signer.id()).withOptions(OPTIONS));
        jobs.add(job);
        return job;
    }

    private Job follow(
            Job previous,
            String key,
            int author,
            DocumentType type,
            Function<Document, WriteRequest> request,
            Function<Target, Write> write) {
        Author signer = world.author(author);
        Job.Route route = previous.route == Job.Route.CLIENT ? Job.Route.CLIENT : Job.Route.OUTBOX;
        Job job = new Job(
                key,
                route,
                signer,
                type,
                previous,
                request,
                () -> write.apply(Target.byKey(type, signer.id(), previous.origin.key)));
        job.mayFail = previous.mayFail;
        jobs.add(job);
        return job;
    }
}
