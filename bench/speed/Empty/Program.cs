// What the tool's start-up is measured against.
return 0;
