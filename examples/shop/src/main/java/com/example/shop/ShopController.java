package com.example.shop;

import com.example.shop.contract.Receipt;
import java.util.UUID;
import org.evo4j.Identifier;
import org.evo4j.ValidationException;
import org.evo4j.client.PlatformClient;
import org.evo4j.contract.DataContract;
import org.evo4j.outbox.KeyConflictException;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
class ShopController {
    private final OrderService orders;
    private final PlatformClient client;
    private final DataContract contract;

    record OrderRequest(String item, int quantity) {}

    ShopController(OrderService orders, PlatformClient client, DataContract contract) {
        this.orders = orders;
        this.client = client;
        this.contract = contract;
    }

    /** The caller chooses the id, so that it can repeat a request whose answer was lost. */
    @PutMapping("/orders/{id}")
    @ResponseStatus(HttpStatus.ACCEPTED)
    void place(@PathVariable UUID id, @RequestBody OrderRequest request) {
        orders.place(id, request.item(), request.quantity());
    }

    @GetMapping("/orders/{id}")
    ResponseEntity<OrderService.OrderView> order(@PathVariable UUID id) {
        return ResponseEntity.of(orders.find(id));
    }

    /** Reads from the network, with a proof. */
    @GetMapping("/receipts/{id}")
    ResponseEntity<Receipt> receipt(@PathVariable Identifier id) {
        return ResponseEntity.of(client.document(contract.documentType(Receipt.TYPE_NAME), id)
                .map(document -> document.as(Receipt.class)));
    }

    @ExceptionHandler
    ProblemDetail invalid(ValidationException e) {
        return ProblemDetail.forStatusAndDetail(HttpStatus.BAD_REQUEST, e.getMessage());
    }

    @ExceptionHandler(KeyConflictException.class)
    ProblemDetail conflict() {
        return ProblemDetail.forStatusAndDetail(HttpStatus.CONFLICT, "another order has this id");
    }
}
