<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="pair.lp"
   solutionName="incumbent"
   solutionIndex="-1"
   objectiveValue="0.18181818181818177"
   solutionTypeValue="3"
   solutionTypeString="primal"
   solutionStatusValue="101"
   solutionStatusString="integer optimal solution"
   solutionMethodString="mip"
   primalFeasible="1"
   dualFeasible="1"
   MIPNodes="0"
   MIPIterations="0"
   writeLevel="1"/>
 <quality
   epInt="1.0000000000000001e-05"
   epRHS="9.9999999999999995e-07"
   maxIntInfeas="8.8817841970012523e-16"
   maxPrimalInfeas="2.2204460492503131e-15"
   maxX="3"
   maxSlack="6.0001500000000005"/>
 <linearConstraints>
  <constraint name="one_primary(a)" index="0" slack="0"/>
  <constraint name="one_primary(b)" index="1" slack="0"/>
  <constraint name="finish(a,p,d.1)" index="2" slack="-2.2204460492503131e-15"/>
  <constraint name="finish(b,p,d.1)" index="3" slack="1"/>
  <constraint name="before(a,p,d.1,b,p)" index="4" slack="0.00014999999999965041"/>
  <constraint name="after(a,p,d.1,b,p)" index="5" slack="2.6645352591003757e-15"/>
  <constraint name="chosen(a,p,d.1,a,p)" index="6" slack="0"/>
  <constraint name="started(a,p,d.1,a,p)" index="7" slack="0"/>
  <constraint name="unfinished(a,p,d.1,a,p)" index="8" slack="0.99985000000000035"/>
  <constraint name="waiting(a,p,d.1,a,p)" index="9" slack="6.0001500000000005"/>
  <constraint name="ended(a,p,d.1,a,p)" index="10" slack="2.0001500000000005"/>
  <constraint name="chosen(b,p,d.1,a,p)" index="11" slack="1"/>
  <constraint name="started(b,p,d.1,a,p)" index="12" slack="5.0001500000000023"/>
  <constraint name="unfinished(b,p,d.1,a,p)" index="13" slack="2.9999999999999982"/>
  <constraint name="waiting(b,p,d.1,a,p)" index="14" slack="0.99999999999999822"/>
  <constraint name="ended(b,p,d.1,a,p)" index="15" slack="2.6645352591003757e-15"/>
  <constraint name="chosen(a,p,d.1,b,p)" index="16" slack="1"/>
  <constraint name="started(a,p,d.1,b,p)" index="17" slack="1.0001499999999979"/>
  <constraint name="unfinished(a,p,d.1,b,p)" index="18" slack="6.0000000000000027"/>
  <constraint name="waiting(a,p,d.1,b,p)" index="19" slack="1.9998499999999995"/>
  <constraint name="ended(a,p,d.1,b,p)" index="20" slack="0.00015000000000142677"/>
  <constraint name="chosen(b,p,d.1,b,p)" index="21" slack="0"/>
  <constraint name="started(b,p,d.1,b,p)" index="22" slack="0"/>
  <constraint name="unfinished(b,p,d.1,b,p)" index="23" slack="1.9998500000000003"/>
  <constraint name="waiting(b,p,d.1,b,p)" index="24" slack="6.0001500000000005"/>
  <constraint name="ended(b,p,d.1,b,p)" index="25" slack="1.0001500000000005"/>
 </linearConstraints>
 <variables>
  <variable name="T" index="0" value="3"/>
  <variable name="constant" index="1" value="1"/>
  <variable name="x(a,p,d.1)" index="2" value="1"/>
  <variable name="x(b,p,d.1)" index="3" value="1"/>
  <variable name="t(a,p)" index="4" value="2.0000000000000022"/>
  <variable name="t(b,p)" index="5" value="0"/>
  <variable name="o(a,p,b,p)" index="6" value="0"/>
  <variable name="r(a,p,d.1,a,p)" index="7" value="1"/>
  <variable name="w(a,p,d.1,a,p)" index="8" value="0"/>
  <variable name="r(b,p,d.1,a,p)" index="9" value="0"/>
  <variable name="w(b,p,d.1,a,p)" index="10" value="0"/>
  <variable name="r(a,p,d.1,b,p)" index="11" value="0"/>
  <variable name="w(a,p,d.1,b,p)" index="12" value="1.0000000000000009"/>
  <variable name="r(b,p,d.1,b,p)" index="13" value="1"/>
  <variable name="w(b,p,d.1,b,p)" index="14" value="0"/>
 </variables>
</CPLEXSolution>
